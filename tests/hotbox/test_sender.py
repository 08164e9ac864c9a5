"""The example detector, in a process of its own."""

import json
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

from running import PATIENCE, Running, environment

EXAMPLE = Path(__file__).parents[2] / "examples" / "detector.py"


def send(spool: Path, token: str, address: str, *options: str) -> subprocess.CompletedProcess[str]:
    # Without its site packages, Python has only the standard library.
    python = [sys.executable, *(["-S"] if "--http" in options else [])]
    command = [*python, str(EXAMPLE), "HJ", "--spool", str(spool), "--address", address, *options]
    env = environment(BAKTER_TOKEN=token)
    return subprocess.run(command, capture_output=True, text=True, env=env, timeout=PATIENCE, check=False)


def test_a_passage_is_sent_unchanged_until_it_is_recorded_and_only_then_a_heartbeat(tmp_path):
    answers = iter([(401, {}), (503, {}), (200, {"recorded": False}), (200, {"recorded": True}), (200, {})])
    calls = []

    class Gateway(BaseHTTPRequestHandler):
        def do_POST(self):
            calls.append((self.path, json.loads(self.rfile.read(int(self.headers["Content-Length"])))))
            status, answer = next(answers, (400, {}))
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(answer).encode())

    spool = tmp_path / "spool.json"
    with HTTPServer(("127.0.0.1", 0), Gateway) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        address = f"127.0.0.1:{server.server_port}"
        refused = send(spool, "", address, "--http", "--hot", "7", "105")
        restarted = send(spool, "", address, "--http", "--passages", "0")
        server.shutdown()
    assert (refused.returncode, restarted.returncode) == (1, 0)
    assert calls[:4] == [calls[0]] * 4
    assert calls[0][1]["passage"]["axles"][6]["left"] == 105
    assert [path for path, _ in calls[3:]] == ["/api/v1/ReportPassage", "/api/v1/ReportHeartbeat"]
    assert json.loads(spool.read_text()) == []


def test_a_passage_sent_over_grpc_and_again_over_http_raises_one_alarm(tmp_path):
    spool = tmp_path / "spool.json"
    with Running(tmp_path / "data", "kiskoros-kiskunhalas", "--no-traffic") as up:
        http = up.url.removeprefix("http://")
        refused = send(spool, "wrong", up.grpc, "--hot", "7", "105")
        assert "UNAUTHENTICATED" in refused.stderr
        unsent = spool.read_bytes()
        first = send(spool, up.token, up.grpc, "--passages", "0")
        spool.write_bytes(unsent)
        again = send(spool, up.token, http, "--passages", "0", "--http")
        assert first.stdout == again.stdout == f"recorded {json.loads(unsent)[0]['id']}\n"
        another = send(spool, up.token, http, "--hot", "3", "85", "--http")
        assert [each.returncode for each in (first, again, another)] == [0, 0, 0]
        alarms = up.bakter("show", "hotbox").stdout.splitlines()
    assert [{"red", "orange"} & set(alarm.split()) for alarm in alarms] == [{"red"}, {"orange"}]
