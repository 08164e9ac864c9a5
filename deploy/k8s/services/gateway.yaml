apiVersion: apps/v1
kind: Deployment
metadata: {name: gateway}
spec:
  replicas: 1
  # Its volume takes one writer.
  strategy: {type: Recreate}
  selector: {matchLabels: {app.kubernetes.io/name: gateway}}
  template:
    metadata: {labels: {app.kubernetes.io/name: gateway}}
    spec:
      containers:
        - name: bakter
          args: [serve, gateway]
          ports: [{name: console, containerPort: 8470}, {name: grpc, containerPort: 8471}]
          volumeMounts: [{name: data, mountPath: /data}]
      volumes:
        - {name: data, persistentVolumeClaim: {claimName: gateway}}
        - name: secrets
          secret:
            secretName: gateway-keys
            items:
              - {key: ca.pem, path: ca.pem}
              - {key: gateway.pem, path: gateway.pem}
              - {key: gateway-key.pem, path: gateway-key.pem}
              - {key: secret, path: secret}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: gateway}
spec:
  accessModes: [ReadWriteOnce]
  resources: {requests: {storage: 1Gi}}
---
apiVersion: v1
kind: Service
metadata: {name: gateway}
spec:
  selector: {app.kubernetes.io/name: gateway}
  ports: [{name: console, port: 8470}, {name: grpc, port: 8471}]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: gateway}
spec:
  podSelector: {matchLabels: {app.kubernetes.io/name: gateway}}
  ingress:
    - from: [{namespaceSelector: {matchLabels: {bakter/users: "true"}}}]
      ports: [{port: 8470}, {port: 8471}]
  egress:
    - to:
        - podSelector:
            matchExpressions:
              - {key: app.kubernetes.io/name, operator: In, values: [simulator, points, signals, crossings, interlocking, traffic, hotbox, passenger-info, procedures, logbook]}
      ports: [{port: 8472}]
