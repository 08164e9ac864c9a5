"""Kafka's jars, which Maven fetches once into the user's cache."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bakter_cli.local.process import Missing, program

_POM = Path(__file__).with_name("pom.xml")
_OLDEST_JAVA = 17


def user_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()).absolute() / "bakter"


def java() -> str:
    found = program("java", "default-jre-headless")
    said = subprocess.run([found, "-version"], capture_output=True, text=True, check=False).stderr
    version = re.search(r'version "(\d+)', said)
    if not version or int(version[1]) < _OLDEST_JAVA:
        raise Missing(f"Kafka needs Java {_OLDEST_JAVA} or later, but {found} says: {said.strip()[:200]}")
    return found


def kafka_jars(cache: Path) -> Path:
    jars = cache / f"kafka-{hashlib.sha256(_POM.read_bytes()).hexdigest()[:12]}"
    if not jars.is_dir():
        maven = program("mvn", "maven")
        cache.mkdir(parents=True, exist_ok=True)
        with (cache / "kafka.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not jars.is_dir():
                _fetch(maven, jars)
    return jars


def _fetch(maven: str, jars: Path) -> None:
    print(f"Maven is fetching Kafka into {jars}; this is done once", file=sys.stderr, flush=True)
    # The folder gets its name only when it is whole.
    with tempfile.TemporaryDirectory(dir=jars.parent) as draft:
        shutil.copy(_POM, draft)
        command = [maven, "--batch-mode", "--quiet", "--strict-checksums"]
        command += ["dependency:copy-dependencies", "-DoutputDirectory=jars"]
        done = subprocess.run(command, cwd=draft, capture_output=True, text=True, check=False)
        if done.returncode:
            raise Missing(f"Maven could not fetch Kafka: {(done.stdout + done.stderr).strip()[:600]}")
        Path(draft, "jars").rename(jars)
