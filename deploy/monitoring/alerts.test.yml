# promtool test rules alerts.test.yml. A series has one value a minute.
rule_files: [alerts.yml]
evaluation_interval: 15s

tests:
  - name: BakterNoOwner fires when only a standby is left
    interval: 1m
    input_series:
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1 1 stale}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="b"}', values: 0x10}
    alert_rule_test:
      - alertname: BakterNoOwner
        eval_time: 5m
        exp_alerts: &BakterNoOwner
          - exp_labels: {severity: critical, site: hatar-ut, service: interlocking}
            exp_annotations:
              summary: No copy of interlocking owns hatar-ut
              runbook: runbook.md#bakternoowner

  - name: BakterNoOwner fires when every copy is gone
    interval: 1m
    input_series:
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1 1 stale}
    alert_rule_test:
      - alertname: BakterNoOwner
        eval_time: 20m
        exp_alerts: *BakterNoOwner

  - name: BakterNoOwner is quiet when the standby took over
    interval: 1m
    input_series:
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1 1 stale}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="b"}', values: 0 0 1x8}
    alert_rule_test: [{alertname: BakterNoOwner, eval_time: 5m, exp_alerts: []}]

  - name: BakterTwoOwners fires when both claim the site
    interval: 1m
    input_series:
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1x10}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="b"}', values: 1x10}
    alert_rule_test:
      - alertname: BakterTwoOwners
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, site: hatar-ut, service: interlocking}
            exp_annotations:
              summary: Several copies of interlocking claim hatar-ut
              runbook: runbook.md#baktertwoowners

  - name: BakterTwoOwners is quiet when one scrape overlaps in a handover
    interval: 1m
    input_series:
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1 1 1 0x7}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="b"}', values: 0 0 1x8}
    alert_rule_test: [{alertname: BakterTwoOwners, eval_time: 2m, exp_alerts: []}]

  - name: BakterLogDown fires when it stays down
    interval: 1m
    input_series:
      - {series: 'bakter_log_up{instance="a"}', values: 1 0x9}
    alert_rule_test:
      - alertname: BakterLogDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations:
              summary: a cannot write the log
              runbook: runbook.md#bakterlogdown

  - name: BakterLogDown is quiet when it came back
    interval: 1m
    input_series:
      - {series: 'bakter_log_up{instance="a"}', values: 1 0 1x8}
    alert_rule_test: [{alertname: BakterLogDown, eval_time: 5m, exp_alerts: []}]

  - name: BakterRedisDown fires when it stays down
    interval: 1m
    input_series:
      - {series: 'bakter_redis_up{service="points"}', values: 1 0x9}
    alert_rule_test:
      - alertname: BakterRedisDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, service: points}
            exp_annotations:
              summary: points cannot reach Redis
              runbook: runbook.md#bakterredisdown

  - name: BakterRedisDown is quiet when it came back
    interval: 1m
    input_series:
      - {series: 'bakter_redis_up{service="points"}', values: 1 0 1x8}
    alert_rule_test: [{alertname: BakterRedisDown, eval_time: 5m, exp_alerts: []}]

  - name: BakterLinkDown fires when the owner has no link
    interval: 1m
    input_series:
      - {series: 'bakter_link_up{site="hatar-ut", service="interlocking", peer="points", instance="a"}', values: 1 0x9}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1x10}
    alert_rule_test:
      - alertname: BakterLinkDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, site: hatar-ut, service: interlocking, peer: points, instance: a}
            exp_annotations:
              summary: interlocking has no link with points at hatar-ut
              runbook: runbook.md#bakterlinkdown

  - name: BakterLinkDown is quiet when the owner is linked
    interval: 1m
    input_series:
      - {series: 'bakter_link_up{site="hatar-ut", service="interlocking", peer="points", instance="a"}', values: 1x10}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1x10}
    alert_rule_test: [{alertname: BakterLinkDown, eval_time: 5m, exp_alerts: []}]

  - name: BakterLinkDown is quiet when a standby has no link
    interval: 1m
    input_series:
      - {series: 'bakter_link_up{site="hatar-ut", service="interlocking", peer="points", instance="a"}', values: 1 0x9}
      - {series: 'bakter_owner{site="hatar-ut", service="interlocking", instance="a"}', values: 1 0x9}
    alert_rule_test: [{alertname: BakterLinkDown, eval_time: 5m, exp_alerts: []}]

  - name: BakterHotBoxUnattended fires when nobody answers
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="unanswered"}', values: 1x10}
    alert_rule_test:
      - alertname: BakterHotBoxUnattended
        eval_time: 5m
        exp_alerts: &BakterHotBoxUnattended
          - exp_labels: {severity: critical, site: line}
            exp_annotations:
              summary: Nobody is dealing with a hot box at line
              runbook: runbook.md#bakterhotboxunattended

  - name: BakterHotBoxUnattended fires when an alarm is lost
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="stray-hold"}', values: 1x10}
    alert_rule_test: [{alertname: BakterHotBoxUnattended, eval_time: 5m, exp_alerts: *BakterHotBoxUnattended}]

  - name: BakterHotBoxUnattended is quiet once the alarm is answered
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="unanswered"}', values: 1 1 0x8}
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="hot-box"}', values: 1x10}
    alert_rule_test: [{alertname: BakterHotBoxUnattended, eval_time: 5m, exp_alerts: []}]

  - name: BakterDetectorOut fires when it is silent
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="detector-silent"}', values: 1x10}
    alert_rule_test:
      - alertname: BakterDetectorOut
        eval_time: 5m
        exp_alerts: &BakterDetectorOut
          - exp_labels: {severity: critical, site: line}
            exp_annotations:
              summary: Trains pass a hot-box detector unchecked at line
              runbook: runbook.md#bakterdetectorout

  - name: BakterDetectorOut fires when it is implausible
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="detector-implausible"}', values: 1x10}
    alert_rule_test: [{alertname: BakterDetectorOut, eval_time: 5m, exp_alerts: *BakterDetectorOut}]

  - name: BakterDetectorOut is quiet once it is heard again
    interval: 1m
    input_series:
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="detector-silent"}', values: 1 1 0x8}
      - {series: 'bakter_alarms_by_kind{site="line", service="hotbox", kind="hot-box"}', values: 1x10}
    alert_rule_test: [{alertname: BakterDetectorOut, eval_time: 5m, exp_alerts: []}]

  - name: BakterLeaseLapses fires on the first lapse
    interval: 1m
    input_series:
      - {series: 'bakter_lease_lapses_total{site="hatar-ut", service="interlocking"}', values: _x20 1x10}
    alert_rule_test:
      - alertname: BakterLeaseLapses
        eval_time: 25m
        exp_alerts: &BakterLeaseLapses
          - exp_labels: {severity: warning, site: hatar-ut, service: interlocking}
            exp_annotations:
              summary: Leases ran out in interlocking at hatar-ut
              runbook: runbook.md#bakterleaselapses

  - name: BakterLeaseLapses fires on a later lapse
    interval: 1m
    input_series:
      - {series: 'bakter_lease_lapses_total{site="hatar-ut", service="interlocking"}', values: 1x20 2x10}
    alert_rule_test:
      - alertname: BakterLeaseLapses
        eval_time: 25m
        exp_alerts: *BakterLeaseLapses

  - name: BakterLeaseLapses is quiet after an old lapse
    interval: 1m
    input_series:
      - {series: 'bakter_lease_lapses_total{site="hatar-ut", service="interlocking"}', values: 1x30}
    alert_rule_test: [{alertname: BakterLeaseLapses, eval_time: 25m, exp_alerts: []}]

  - name: BakterSlowDecisions fires when a tenth are slow
    interval: 1m
    input_series:
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="0.1"}', values: 0+90x30}
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="0.5"}', values: 0+100x30}
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="+Inf"}', values: 0+100x30}
    alert_rule_test:
      - alertname: BakterSlowDecisions
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, site: hatar-ut, service: interlocking}
            exp_annotations:
              summary: interlocking decides slowly at hatar-ut
              runbook: runbook.md#bakterslowdecisions

  - name: BakterSlowDecisions is quiet when none is slow
    interval: 1m
    input_series:
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="0.1"}', values: 0+100x30}
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="0.5"}', values: 0+100x30}
      - {series: 'bakter_decision_seconds_bucket{site="hatar-ut", service="interlocking", le="+Inf"}', values: 0+100x30}
    alert_rule_test: [{alertname: BakterSlowDecisions, eval_time: 20m, exp_alerts: []}]

  - name: BakterSlowLog fires when a tenth are slow
    interval: 1m
    input_series:
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="0.5"}', values: 0+90x30}
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="2.5"}', values: 0+100x30}
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="+Inf"}', values: 0+100x30}
    alert_rule_test:
      - alertname: BakterSlowLog
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: a commits slowly
              runbook: runbook.md#bakterslowlog

  - name: BakterSlowLog is quiet when none is slow
    interval: 1m
    input_series:
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="0.5"}', values: 0+100x30}
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="2.5"}', values: 0+100x30}
      - {series: 'bakter_log_commit_seconds_bucket{instance="a", le="+Inf"}', values: 0+100x30}
    alert_rule_test: [{alertname: BakterSlowLog, eval_time: 20m, exp_alerts: []}]

  - name: BakterConsumerLag fires when it falls behind
    interval: 1m
    input_series:
      - {series: 'bakter_consumer_lag{consumer="gateway"}', values: 0+600x10}
    alert_rule_test:
      - alertname: BakterConsumerLag
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, consumer: gateway}
            exp_annotations:
              summary: The consumer gateway is far behind
              runbook: runbook.md#bakterconsumerlag

  - name: BakterConsumerLag is quiet when it is catching up after a burst
    interval: 1m
    input_series:
      - {series: 'bakter_consumer_lag{consumer="gateway"}', values: 0 5000 3000 1500 0}
    alert_rule_test: [{alertname: BakterConsumerLag, eval_time: 3m, exp_alerts: []}]

  - name: BakterUnpublishedEvents fires when they pile up
    interval: 1m
    input_series:
      - {series: 'bakter_unpublished_events{service="points"}', values: 0+60x10}
    alert_rule_test:
      - alertname: BakterUnpublishedEvents
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, service: points}
            exp_annotations:
              summary: Events of points are not reaching their topic
              runbook: runbook.md#bakterunpublishedevents

  - name: BakterUnpublishedEvents is quiet when a few are on their way
    interval: 1m
    input_series:
      - {series: 'bakter_unpublished_events{service="points"}', values: 3x10}
    alert_rule_test: [{alertname: BakterUnpublishedEvents, eval_time: 10m, exp_alerts: []}]

  - name: BakterSlowPoints fires when a tenth are slow
    interval: 1m
    input_series:
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="8.0"}', values: 0+90x30}
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="10.0"}', values: 0+100x30}
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="+Inf"}', values: 0+100x30}
    alert_rule_test:
      - alertname: BakterSlowPoints
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning, site: hatar-ut}
            exp_annotations:
              summary: Points at hatar-ut are slow to throw
              runbook: runbook.md#bakterslowpoints

  - name: BakterSlowPoints is quiet when none is slow
    interval: 1m
    input_series:
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="8.0"}', values: 0+100x30}
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="10.0"}', values: 0+100x30}
      - {series: 'bakter_point_throw_seconds_bucket{site="hatar-ut", le="+Inf"}', values: 0+100x30}
    alert_rule_test: [{alertname: BakterSlowPoints, eval_time: 25m, exp_alerts: []}]

  - name: BakterFrequentTakeovers fires when two copies take turns
    interval: 1m
    input_series:
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="a"}', values: 1x40 2 2 3 3 4x6}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="b"}', values: 0x40 0 1 1 2 2 3x5}
    alert_rule_test:
      - alertname: BakterFrequentTakeovers
        eval_time: 50m
        exp_alerts: &BakterFrequentTakeovers
          - exp_labels: {severity: warning, site: hatar-ut, service: interlocking}
            exp_annotations:
              summary: hatar-ut keeps changing its interlocking owner
              runbook: runbook.md#bakterfrequenttakeovers

  - name: BakterFrequentTakeovers fires when one new process after another takes it
    interval: 1m
    input_series:
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="a"}', values: _x40 1 1 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="b"}', values: _x42 1 1 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="c"}', values: _x44 1 1 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="d"}', values: _x46 1 1 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="e"}', values: _x48 1 1 stale}
    alert_rule_test:
      - alertname: BakterFrequentTakeovers
        eval_time: 50m
        exp_alerts: *BakterFrequentTakeovers

  - name: BakterFrequentTakeovers is quiet after a rolling restart
    interval: 1m
    input_series:
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="a"}', values: 9x40 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="b"}', values: 8x40 9 stale}
      - {series: 'bakter_takeovers_total{site="hatar-ut", service="interlocking", instance="c"}', values: _x42 1x10}
    alert_rule_test: [{alertname: BakterFrequentTakeovers, eval_time: 50m, exp_alerts: []}]

  - name: BakterCertificateExpiry fires when 13 days are left
    interval: 1m
    input_series:
      - {series: 'bakter_certificate_expiry_timestamp_seconds{service="points"}', values: 1123200x20}
    alert_rule_test:
      - alertname: BakterCertificateExpiry
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, service: points}
            exp_annotations:
              summary: The certificate of points ends within 14 days
              runbook: runbook.md#baktercertificateexpiry

  - name: BakterCertificateExpiry is quiet when 15 days are left
    interval: 1m
    input_series:
      - {series: 'bakter_certificate_expiry_timestamp_seconds{service="points"}', values: 1296000x20}
    alert_rule_test: [{alertname: BakterCertificateExpiry, eval_time: 15m, exp_alerts: []}]

  - name: BakterTargetDown fires when it stays down
    interval: 1m
    input_series:
      - {series: 'up{job="bakter", instance="a"}', values: 1 0x9}
    alert_rule_test:
      - alertname: BakterTargetDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: bakter, instance: a}
            exp_annotations:
              summary: Prometheus cannot scrape a
              runbook: runbook.md#baktertargetdown

  - name: BakterTargetDown fires when there is no target
    interval: 1m
    alert_rule_test:
      - alertname: BakterTargetDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: bakter}
            exp_annotations:
              summary: Prometheus cannot scrape any process
              runbook: runbook.md#baktertargetdown

  - name: BakterTargetDown is quiet when it is restarting
    interval: 1m
    input_series:
      - {series: 'up{job="bakter", instance="a"}', values: 1 0 0 1x7}
    alert_rule_test: [{alertname: BakterTargetDown, eval_time: 2m, exp_alerts: []}]
