# For compose.yaml. The alerts and the dashboard expect the job's name to be bakter.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: bakter
    static_configs:
      - targets:
          - simulator:8474
          - points:8474
          - signals:8474
          - crossings:8474
          - interlocking-1:8474
          - interlocking-2:8474
          - traffic:8474
          - hotbox:8474
          - passenger-info:8474
          - procedures:8474
          - logbook:8474
          - gateway:8474
