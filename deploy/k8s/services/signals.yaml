apiVersion: apps/v1
kind: Deployment
metadata: {name: signals}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: signals}}
  template:
    metadata: {labels: {app.kubernetes.io/name: signals}}
    spec:
      containers:
        - name: bakter
          args: [serve, signals]
      volumes:
        - name: secrets
          secret:
            secretName: signals-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: signals.pem, path: signals.pem}
              - {key: signals-key.pem, path: signals-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: signals}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: signals}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: signals}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: signals}}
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
