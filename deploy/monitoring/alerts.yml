# Each alert has an entry in runbook.md, and cases in alerts.test.yml.
groups:
  - name: bakter
    rules:
      - alert: BakterNoOwner
        expr: |
          max by (site, service) (max_over_time(bakter_owner[1h]))
          unless max by (site, service) (bakter_owner) == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: 'No copy of {{ $labels.service }} owns {{ $labels.site }}'
          runbook: runbook.md#bakternoowner

      - alert: BakterTwoOwners
        expr: sum by (site, service) (bakter_owner) > 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: 'Several copies of {{ $labels.service }} claim {{ $labels.site }}'
          runbook: runbook.md#baktertwoowners

      - alert: BakterLogDown
        expr: bakter_log_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} cannot write the log'
          runbook: runbook.md#bakterlogdown

      - alert: BakterRedisDown
        expr: bakter_redis_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.service }} cannot reach Redis'
          runbook: runbook.md#bakterredisdown

      - alert: BakterLinkDown
        expr: bakter_link_up == 0 unless on (instance, site, service) bakter_owner == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.service }} has no link with {{ $labels.peer }} at {{ $labels.site }}'
          runbook: runbook.md#bakterlinkdown

      - alert: BakterHotBoxUnattended
        expr: sum by (site) (bakter_alarms_by_kind{service="hotbox", kind=~"unanswered|stray-hold"}) > 0
        labels: {severity: critical}
        annotations:
          summary: 'Nobody is dealing with a hot box at {{ $labels.site }}'
          runbook: runbook.md#bakterhotboxunattended

      - alert: BakterDetectorOut
        expr: sum by (site) (bakter_alarms_by_kind{service="hotbox", kind=~"detector-silent|detector-implausible"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: 'Trains pass a hot-box detector unchecked at {{ $labels.site }}'
          runbook: runbook.md#bakterdetectorout

      - alert: BakterLeaseLapses
        expr: |
          sum by (site, service) (
            increase(bakter_lease_lapses_total[10m]) > 0
            # The series starts with the first lapse, which increase() does not see.
            or (bakter_lease_lapses_total > 0 unless last_over_time(bakter_lease_lapses_total[1h] offset 10m))
          )
        labels: {severity: warning}
        annotations:
          summary: 'Leases ran out in {{ $labels.service }} at {{ $labels.site }}'
          runbook: runbook.md#bakterleaselapses

      - alert: BakterSlowDecisions
        expr: |
          histogram_quantile(0.99, sum by (site, service, le) (rate(bakter_decision_seconds_bucket[5m]))) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.service }} decides slowly at {{ $labels.site }}'
          runbook: runbook.md#bakterslowdecisions

      - alert: BakterSlowLog
        expr: |
          histogram_quantile(0.99, sum by (instance, le) (rate(bakter_log_commit_seconds_bucket[5m]))) > 0.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} commits slowly'
          runbook: runbook.md#bakterslowlog

      - alert: BakterConsumerLag
        expr: max by (consumer) (bakter_consumer_lag) > 1000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'The consumer {{ $labels.consumer }} is far behind'
          runbook: runbook.md#bakterconsumerlag

      - alert: BakterUnpublishedEvents
        expr: sum by (service) (bakter_unpublished_events) > 100
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'Events of {{ $labels.service }} are not reaching their topic'
          runbook: runbook.md#bakterunpublishedevents

      - alert: BakterSlowPoints
        expr: |
          histogram_quantile(0.95, sum by (site, le) (rate(bakter_point_throw_seconds_bucket[30m]))) > 8
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: 'Points at {{ $labels.site }} are slow to throw'
          runbook: runbook.md#bakterslowpoints

      - alert: BakterFrequentTakeovers
        expr: |
          sum by (site, service) (
            increase(bakter_takeovers_total[30m])
            # A new process may have taken the site before it was first scraped.
            + (min_over_time(bakter_takeovers_total[30m]) unless bakter_takeovers_total offset 30m)
            or increase(bakter_takeovers_total[30m])
          ) > 4
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.site }} keeps changing its {{ $labels.service }} owner'
          runbook: runbook.md#bakterfrequenttakeovers

      - alert: BakterCertificateExpiry
        expr: min by (service) (bakter_certificate_expiry_timestamp_seconds) - time() < 14 * 86400
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: 'The certificate of {{ $labels.service }} ends within 14 days'
          runbook: runbook.md#baktercertificateexpiry

      - alert: BakterTargetDown
        expr: up{job="bakter"} == 0 or absent(up{job="bakter"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: 'Prometheus cannot scrape {{ or $labels.instance "any process" }}'
          runbook: runbook.md#baktertargetdown
