apiVersion: apps/v1
kind: Deployment
metadata: {name: simulator}
spec:
  replicas: 2
  selector: {matchLabels: {app.kubernetes.io/name: simulator}}
  template:
    metadata: {labels: {app.kubernetes.io/name: simulator}}
    spec:
      containers:
        - name: bakter
          args: [serve, simulator]
          ports: [{name: field, containerPort: 8473}]
      volumes:
        - name: secrets
          secret:
            secretName: simulator-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: simulator.pem, path: simulator.pem}
              - {key: simulator-key.pem, path: simulator-key.pem}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: simulator}
spec:
  selector: {matchLabels: {app.kubernetes.io/name: simulator}}
---
apiVersion: v1
kind: Service
metadata: {name: field}
spec:
  selector: {app.kubernetes.io/name: simulator}
  ports: [{name: field, port: 8473}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: simulator}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: simulator}}
  ingress:
    - from:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [points, signals, crossings, interlocking, traffic, hotbox, procedures, gateway]}
      ports: [{port: 8472}]
    - from: [{namespaceSelector: {matchLabels: {bakter/adapters: "true"}}}]
      ports: [{port: 8473}]
