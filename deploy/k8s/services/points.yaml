apiVersion: apps/v1
kind: Deployment
metadata: {name: points}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: points}}
  template:
    metadata: {labels: {app.kubernetes.io/name: points}}
    spec:
      containers:
        - name: bakter
          args: [serve, points]
      volumes:
        - name: secrets
          secret:
            secretName: points-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: points.pem, path: points.pem}
              - {key: points-key.pem, path: points-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: points}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: points}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: points}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: points}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [interlocking, gateway]}
      ports: [{port: 8472}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [simulator]}
      ports: [{port: 8472}]
