apiVersion: 1
providers:
  - name: bakter
    type: file
    options: {path: /dashboards}
