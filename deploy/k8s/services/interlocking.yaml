apiVersion: apps/v1
kind: Deployment
metadata: {name: interlocking}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: interlocking}}
  template:
    metadata: {labels: {app.kubernetes.io/name: interlocking}}
    spec:
      containers:
        - name: bakter
          args: [serve, interlocking]
      volumes:
        - name: secrets
          secret:
            secretName: interlocking-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: interlocking.pem, path: interlocking.pem}
              - {key: interlocking-key.pem, path: interlocking-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: interlocking}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: interlocking}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: interlocking}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: interlocking}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [traffic, hotbox, passenger-info, procedures, gateway]}
      ports: [{port: 8472}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [points, signals, crossings, simulator]}
      ports: [{port: 8472}]
