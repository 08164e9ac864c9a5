apiVersion: apps/v1
kind: Deployment
metadata: {name: traffic}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: traffic}}
  template:
    metadata: {labels: {app.kubernetes.io/name: traffic}}
    spec:
      containers:
        - name: bakter
          args: [serve, traffic]
      volumes:
        - name: secrets
          secret:
            secretName: traffic-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: traffic.pem, path: traffic.pem}
              - {key: traffic-key.pem, path: traffic-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: traffic}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: traffic}}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: traffic}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: traffic}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [hotbox, passenger-info, procedures, gateway]}
      ports: [{port: 8472}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [interlocking, crossings, simulator]}
      ports: [{port: 8472}]
