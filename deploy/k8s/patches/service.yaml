# What every service's Deployment has.
apiVersion: apps/v1
kind: Deployment
metadata: {name: any}
spec:
  minReadySeconds: 10
  template:
    metadata:
      labels: {app.kubernetes.io/component: service}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8474"}
    spec:
      terminationGracePeriodSeconds: 20
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: {matchLabels: {app.kubernetes.io/component: service}}
          matchLabelKeys: [app.kubernetes.io/name, pod-template-hash]
      containers:
        - name: bakter
          env:
            - {name: BAKTER_ADVERTISE, valueFrom: {fieldRef: {fieldPath: status.podIP}}}
          ports: [{name: link, containerPort: 8472}, {name: metrics, containerPort: 8474}]
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
          volumeMounts:
            - {name: secrets, mountPath: /secrets, readOnly: true}
            - {name: sites, mountPath: /sites, readOnly: true}
      volumes:
        - name: secrets
          secret: {defaultMode: 288}  # 0440
        - name: sites
          configMap:
            name: sites
            items:
              - {key: hatar-ut.site.yaml, path: hatar-ut/site.yaml}
              - {key: hatar-ut.timetable.yaml, path: hatar-ut/timetable.yaml}
              - {key: kiskoros-kiskunhalas.site.yaml, path: kiskoros-kiskunhalas/site.yaml}
              - {key: kiskoros-kiskunhalas.timetable.yaml, path: kiskoros-kiskunhalas/timetable.yaml}
              - {key: mester-utca.site.yaml, path: mester-utca/site.yaml}
              - {key: mester-utca.timetable.yaml, path: mester-utca/timetable.yaml}
              - {key: pecs-pecsvarad.site.yaml, path: pecs-pecsvarad/site.yaml}
              - {key: pecs-pecsvarad.timetable.yaml, path: pecs-pecsvarad/timetable.yaml}
              - {key: szajol-mezotur.site.yaml, path: szajol-mezotur/site.yaml}
              - {key: szajol-mezotur.timetable.yaml, path: szajol-mezotur/timetable.yaml}
