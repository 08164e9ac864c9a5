# The bundled sites as a ConfigMap, for deploy/k8s. Kustomize reads only files below a kustomization.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: sites
    files:
      - hatar-ut.site.yaml=hatar-ut/site.yaml
      - hatar-ut.timetable.yaml=hatar-ut/timetable.yaml
      - kiskoros-kiskunhalas.site.yaml=kiskoros-kiskunhalas/site.yaml
      - kiskoros-kiskunhalas.timetable.yaml=kiskoros-kiskunhalas/timetable.yaml
      - mester-utca.site.yaml=mester-utca/site.yaml
      - mester-utca.timetable.yaml=mester-utca/timetable.yaml
      - pecs-pecsvarad.site.yaml=pecs-pecsvarad/site.yaml
      - pecs-pecsvarad.timetable.yaml=pecs-pecsvarad/timetable.yaml
      - szajol-mezotur.site.yaml=szajol-mezotur/site.yaml
      - szajol-mezotur.timetable.yaml=szajol-mezotur/timetable.yaml
