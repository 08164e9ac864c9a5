apiVersion: batch/v1
kind: Job
metadata: {name: topics}
spec:
  backoffLimit: 4
  # A Job cannot be changed, so it goes away and the next apply makes it again.
  ttlSecondsAfterFinished: 120
  template:
    metadata: {labels: {app.kubernetes.io/name: topics}}
    spec:
      restartPolicy: Never
      containers:
        - name: bakter
          args: [init, --only, topics, --wait, "120", --replicas, "3"]
