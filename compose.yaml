# All of Bakter on one machine. See docs/deploying.md.
name: bakter

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-checks: &checks {interval: 5s, timeout: 5s, retries: 6, start_period: 90s}

x-after-secrets: &after-secrets
  secrets: {condition: service_completed_successfully}

x-sites: &sites "${SITES_FOLDER:-./src/bakter/sites}:/sites:ro"

x-bakter: &bakter
  <<: *confined
  image: bakter:0.1.0
  pull_policy: never
  init: true
  read_only: true
  tmpfs: ["/tmp:mode=1777"]
  environment: &settings
    BAKTER_KAFKA: kafka:9092
    BAKTER_KAFKA_CA: /secrets/ca.pem
    BAKTER_KAFKA_USER: bakter
    BAKTER_KAFKA_MECHANISM: PLAIN
    BAKTER_KAFKA_PASSWORD_FILE: /secrets/kafka-password
    BAKTER_REDIS: rediss://redis:6379
    BAKTER_REDIS_CA: /secrets/ca.pem
    BAKTER_REDIS_PASSWORD_FILE: /secrets/redis-password
    BAKTER_SITES: ${BAKTER_SITES:-}
    BAKTER_EXTERNAL: ${BAKTER_EXTERNAL:-}
    BAKTER_OBSERVED: ${BAKTER_OBSERVED:-}
    BAKTER_TRAFFIC: ${BAKTER_TRAFFIC:-on}
    BAKTER_CLOCK_OFFSET: ${BAKTER_CLOCK_OFFSET:-}
    BAKTER_KEEP_DAYS: ${BAKTER_KEEP_DAYS:-}

x-service: &service
  <<: *bakter
  depends_on:
    topics: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  healthcheck:
    <<: *checks
    test:
      - CMD
      - python
      - -c
      - from urllib.request import *; build_opener(ProxyHandler({})).open("http://127.0.0.1:8474/readyz")

services:
  # The only container that sees the authority's key. It is root so as to give each file to its reader.
  secrets:
    image: bakter:0.1.0
    build: .
    pull_policy: build
    user: "0:0"
    network_mode: none
    entrypoint: [sh, /secrets.sh, /keys]
    environment:
      BAKTER_SECRETS: /authority/secrets
      BAKTER_EXTERNAL: ${BAKTER_EXTERNAL:-}
      BAKTER_OBSERVED: ${BAKTER_OBSERVED:-}
    volumes:
      - ./deploy/compose/secrets.sh:/secrets.sh:ro
      - authority:/authority
      - simulator-keys:/keys/simulator
      - points-keys:/keys/points
      - signals-keys:/keys/signals
      - crossings-keys:/keys/crossings
      - interlocking-keys:/keys/interlocking
      - traffic-keys:/keys/traffic
      - hotbox-keys:/keys/hotbox
      - passenger-info-keys:/keys/passenger-info
      - procedures-keys:/keys/procedures
      - logbook-keys:/keys/logbook
      - gateway-keys:/keys/gateway
      - topics-keys:/keys/topics
      - kafka-keys:/keys/kafka
      - redis-keys:/keys/redis

  kafka:
    <<: *confined
    image: apache/kafka:4.1.1
    depends_on: *after-secrets
    command: [sh, /kafka.sh]
    environment: {KAFKA_HEAP_OPTS: -Xms256m -Xmx512m}
    volumes:
      - ./deploy/compose/kafka.sh:/kafka.sh:ro
      - kafka-keys:/secrets:ro
      - kafka-data:/var/lib/kafka/data
    stop_grace_period: 30s
    healthcheck:
      <<: *checks
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/9094"]

  redis:
    <<: *confined
    image: redis:7.4.5-alpine
    user: "10001:10001"
    depends_on: *after-secrets
    entrypoint: [sh, /redis.sh]
    volumes: ["./deploy/compose/redis.sh:/redis.sh:ro", "redis-keys:/secrets:ro"]
    healthcheck:
      <<: *checks
      test:
        - CMD-SHELL
        - REDISCLI_AUTH=$$(cat /secrets/redis-password) redis-cli --tls --cacert /secrets/ca.pem ping | grep -q PONG

  topics:
    <<: *bakter
    restart: "no"
    depends_on:
      kafka: {condition: service_healthy}
    command: [init, --only, topics, --wait, "120", --replicas, "1"]
    volumes: ["topics-keys:/secrets:ro"]

  simulator:
    <<: *service
    hostname: simulator
    command: [serve, simulator]
    volumes: [*sites, "simulator-keys:/secrets:ro"]
    ports: ["127.0.0.1:8473:8473"]

  points:
    <<: *service
    hostname: points
    command: [serve, points]
    volumes: [*sites, "points-keys:/secrets:ro"]

  signals:
    <<: *service
    hostname: signals
    command: [serve, signals]
    volumes: [*sites, "signals-keys:/secrets:ro"]

  crossings:
    <<: *service
    hostname: crossings
    command: [serve, crossings]
    volumes: [*sites, "crossings-keys:/secrets:ro"]

  interlocking-1:
    <<: *service
    hostname: interlocking-1
    command: [serve, interlocking]
    volumes: [*sites, "interlocking-keys:/secrets:ro"]

  interlocking-2:
    <<: *service
    hostname: interlocking-2
    command: [serve, interlocking]
    volumes: [*sites, "interlocking-keys:/secrets:ro"]

  traffic:
    <<: *service
    hostname: traffic
    command: [serve, traffic]
    volumes: [*sites, "traffic-keys:/secrets:ro"]

  hotbox:
    <<: *service
    hostname: hotbox
    command: [serve, hotbox]
    volumes: [*sites, "hotbox-keys:/secrets:ro"]

  passenger-info:
    <<: *service
    hostname: passenger-info
    command: [serve, passenger-info]
    volumes: [*sites, "passenger-info-keys:/secrets:ro"]

  procedures:
    <<: *service
    hostname: procedures
    command: [serve, procedures]
    volumes: [*sites, "procedures-keys:/secrets:ro"]

  logbook:
    <<: *service
    hostname: logbook
    command: [serve, logbook]
    volumes: [*sites, "logbook-keys:/secrets:ro"]

  gateway:
    <<: *service
    hostname: gateway
    command: [serve, gateway]
    environment:
      <<: *settings
      BAKTER_FUTAR_URL: ${BAKTER_FUTAR_URL:-}
      BAKTER_FUTAR_FORMAT: ${BAKTER_FUTAR_FORMAT:-}
      BAKTER_FUTAR_KEY: ${BAKTER_FUTAR_KEY:-}
      BAKTER_FUTAR_EVERY: ${BAKTER_FUTAR_EVERY:-}
      BAKTER_EMIG_URL: ${BAKTER_EMIG_URL:-}
      BAKTER_EMIG_KEY: ${BAKTER_EMIG_KEY:-}
      BAKTER_EMIG_EVERY: ${BAKTER_EMIG_EVERY:-}
      BAKTER_SMTP: ${BAKTER_SMTP:-}
      BAKTER_SMTP_FROM: ${BAKTER_SMTP_FROM:-}
      BAKTER_SMTP_STARTTLS: ${BAKTER_SMTP_STARTTLS:-}
      BAKTER_SMTP_USER: ${BAKTER_SMTP_USER:-}
      BAKTER_SMTP_PASSWORD: ${BAKTER_SMTP_PASSWORD:-}
      BAKTER_ORIGINS: ${BAKTER_ORIGINS:-}
    volumes: [*sites, "gateway-keys:/secrets:ro", "gateway-data:/data"]
    ports: ["127.0.0.1:8470:8470", "127.0.0.1:8471:8471"]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    volumes:
      - ./deploy/monitoring/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus-data:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]

  # Anyone on this machine can look, and nobody can log in.
  grafana:
    <<: *confined
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /dashboards/bakter.json
    volumes:
      - ./deploy/monitoring/grafana/datasource.yml:/etc/grafana/provisioning/datasources/bakter.yml:ro
      - ./deploy/monitoring/grafana/provider.yml:/etc/grafana/provisioning/dashboards/bakter.yml:ro
      - ./deploy/monitoring/grafana/dashboard.json:/dashboards/bakter.json:ro
    ports: ["127.0.0.1:3000:3000"]
    healthcheck:
      <<: *checks
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  authority:
  gateway-data:
  kafka-data:
  prometheus-data:
  simulator-keys:
  points-keys:
  signals-keys:
  crossings-keys:
  interlocking-keys:
  traffic-keys:
  hotbox-keys:
  passenger-info-keys:
  procedures-keys:
  logbook-keys:
  gateway-keys:
  topics-keys:
  kafka-keys:
  redis-keys:
