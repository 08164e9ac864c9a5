apiVersion: apps/v1
kind: Deployment
metadata: {name: hotbox}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: hotbox}}
  template:
    metadata: {labels: {app.kubernetes.io/name: hotbox}}
    spec:
      containers:
        - name: bakter
          args: [serve, hotbox]
      volumes:
        - name: secrets
          secret:
            secretName: hotbox-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: hotbox.pem, path: hotbox.pem}
              - {key: hotbox-key.pem, path: hotbox-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: hotbox}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: hotbox}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: hotbox}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: hotbox}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [gateway]}
      ports: [{port: 8472}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [interlocking, traffic, simulator]}
      ports: [{port: 8472}]
