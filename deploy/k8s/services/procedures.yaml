apiVersion: apps/v1
kind: Deployment
metadata: {name: procedures}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: procedures}}
  template:
    metadata: {labels: {app.kubernetes.io/name: procedures}}
    spec:
      containers:
        - name: bakter
          args: [serve, procedures]
      volumes:
        - name: secrets
          secret:
            secretName: procedures-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: procedures.pem, path: procedures.pem}
              - {key: procedures-key.pem, path: procedures-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: procedures}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: procedures}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: procedures}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: procedures}}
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
