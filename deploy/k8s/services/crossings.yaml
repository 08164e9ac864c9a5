apiVersion: apps/v1
kind: Deployment
metadata: {name: crossings}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: crossings}}
  template:
    metadata: {labels: {app.kubernetes.io/name: crossings}}
    spec:
      containers:
        - name: bakter
          args: [serve, crossings]
      volumes:
        - name: secrets
          secret:
            secretName: crossings-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: crossings.pem, path: crossings.pem}
              - {key: crossings-key.pem, path: crossings-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: crossings}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: crossings}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: crossings}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: crossings}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [interlocking, traffic, gateway]}
      ports: [{port: 8472}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [simulator]}
      ports: [{port: 8472}]
