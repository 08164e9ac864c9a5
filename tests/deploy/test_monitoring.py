import re
from urllib.parse import urlsplit

from prometheus_client.metrics import MetricWrapperBase

from bakter.runtime import metrics
from deployment import output, read_yaml
from prometheus_server import MONITORING, Prometheus, dashboard_queries
from running import Running, wait_for

RULES = [rule for group in read_yaml(MONITORING / "alerts.yml")["groups"] for rule in group["rules"]]
ALERTS = [rule["alert"] for rule in RULES]
SUFFIXES = {"counter": ["_total"], "gauge": [""], "histogram": ["_bucket", "_count", "_sum"]}
LABELS = {
    family.name + suffix: set(metric._labelnames)
    for metric in vars(metrics).values()
    if isinstance(metric, MetricWrapperBase)
    for family in metric.describe()
    for suffix in SUFFIXES[family.type]
}


def series_in(text):
    return set(re.findall(r"\bbakter_\w+", text))


def test_promtool_accepts_the_configuration_and_the_rules():
    output("promtool", "check", "config", "--lint-fatal", str(MONITORING / "prometheus.yml"))


def test_the_rules_pass_their_unit_tests():
    output("promtool", "test", "rules", str(MONITORING / "alerts.test.yml"))


def test_each_alert_has_a_case_that_fires_and_one_that_is_quiet():
    cases = [
        case
        for test in read_yaml(MONITORING / "alerts.test.yml")["tests"]
        for case in test["alert_rule_test"]
    ]
    tried = {(case["alertname"], bool(case["exp_alerts"])) for case in cases}
    assert tried == {(alert, fires) for alert in ALERTS for fires in (True, False)}


def test_each_alert_points_to_its_runbook_entry():
    assert re.findall(r"^## (.*)", (MONITORING / "runbook.md").read_text("utf-8"), re.M) == ALERTS
    assert [rule["annotations"]["runbook"] for rule in RULES] == [f"runbook.md#{a.lower()}" for a in ALERTS]


def test_every_metric_that_is_named_exists():
    for file in MONITORING.glob("**/*.*"):
        assert series_in(file.read_text("utf-8")) <= LABELS.keys(), file


def test_queries_group_and_filter_by_labels_that_their_metrics_have():
    for query in [*dashboard_queries().values(), *(rule["expr"] for rule in RULES)]:
        lists = " ".join(re.findall(r"\b(?:by|on) \((.*?)\)", query))
        used = {*re.findall(r"\w+", lists), *re.findall(r'(\w+)=~?"', query)} - {"job", "instance", "le"}
        for name in series_in(query):
            assert used <= LABELS[name], query


def test_a_real_prometheus_takes_every_dashboard_query(tmp_path):
    with (
        Running(tmp_path / "data", "hatar-ut", "--no-traffic") as up,
        Prometheus(tmp_path / "prometheus", [urlsplit(up.url).netloc]) as prometheus,
    ):
        assert prometheus.check_dashboard().invalid == {}
        wait_for(lambda: "Decisions (A)" not in prometheus.check_dashboard().empty, "the decisions' panel")

        found = prometheus.check_dashboard(
            {"bad": "sum(", "none": "nothing", "nan": "0 * up / 0", "up": "up"}
        )
        assert (list(found.invalid), found.empty) == (["bad"], ["none", "nan"])
