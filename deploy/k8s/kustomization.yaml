# See docs/deploying.md. A file in services/ holds what is a service's own, and patches/ what all share.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: bakter

resources:
  - namespace.yaml
  - network.yaml
  - topics.yaml
  - services/simulator.yaml
  - services/points.yaml
  - services/signals.yaml
  - services/crossings.yaml
  - services/interlocking.yaml
  - services/traffic.yaml
  - services/hotbox.yaml
  - services/passenger-info.yaml
  - services/procedures.yaml
  - services/logbook.yaml
  - services/gateway.yaml
  - ../../src/bakter/sites

images:
  - {name: bakter, newTag: 0.1.0}

configMapGenerator:
  - name: settings
    literals:
      - BAKTER_KAFKA=kafka.kafka.svc:9093
      - BAKTER_KAFKA_USER=bakter
      - BAKTER_KAFKA_CA=/servers/kafka-ca.pem
      - BAKTER_KAFKA_PASSWORD_FILE=/servers/kafka-password
      - BAKTER_REDIS=rediss://redis.redis.svc:6379
      - BAKTER_REDIS_CA=/servers/redis-ca.pem
      - BAKTER_REDIS_PASSWORD_FILE=/servers/redis-password
      - BAKTER_SITES=/sites/hatar-ut,/sites/kiskoros-kiskunhalas,/sites/mester-utca,/sites/pecs-pecsvarad,/sites/szajol-mezotur

patches:
  - {path: patches/pod.yaml, target: {kind: Deployment|Job}}
  - {path: patches/service.yaml, target: {kind: Deployment}}
  - {path: patches/budget.yaml, target: {kind: PodDisruptionBudget}}
