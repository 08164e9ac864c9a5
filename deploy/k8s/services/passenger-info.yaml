apiVersion: apps/v1
kind: Deployment
metadata: {name: passenger-info}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: passenger-info}}
  template:
    metadata: {labels: {app.kubernetes.io/name: passenger-info}}
    spec:
      containers:
        - name: bakter
          args: [serve, passenger-info]
      volumes:
        - name: secrets
          secret:
            secretName: passenger-info-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: passenger-info.pem, path: passenger-info.pem}
              - {key: passenger-info-key.pem, path: passenger-info-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: passenger-info}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: passenger-info}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: passenger-info}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: passenger-info}}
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
              - {key: app.kubernetes.io/name, operator: In, values: [interlocking, traffic]}
      ports: [{port: 8472}]
