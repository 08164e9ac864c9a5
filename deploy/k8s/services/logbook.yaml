apiVersion: apps/v1
kind: Deployment
metadata: {name: logbook}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: logbook}}
  template:
    metadata: {labels: {app.kubernetes.io/name: logbook}}
    spec:
      containers:
        - name: bakter
          args: [serve, logbook]
      volumes:
        - name: secrets
          secret:
            secretName: logbook-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: logbook.pem, path: logbook.pem}
              - {key: logbook-key.pem, path: logbook-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: logbook}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: logbook}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: logbook}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: logbook}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [gateway]}
      ports: [{port: 8472}]
