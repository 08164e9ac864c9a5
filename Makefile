# Both commands need only Python 3.11 or later. They keep all that they install in .venv.
PYTHON ?= python3
BIN := .venv/bin
BASELINE := protos/baseline.binpb
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run cluster test lint baseline fuzz soak mutants bench

run: .venv/.run
	@$(BIN)/bakter up $(ARGS)

option = $(if $($1),--$2="$($1)")

# Also needs Java 17, Maven and redis-server.
cluster: .venv/.run
	@exec $(BIN)/python -m bakter_cli.local $(call option,DATA,data) $(call option,TRAFFIC,traffic) \
	  $(call option,SITES,sites) $(call option,EXTERNAL,external) $(call option,PORT,port) \
	  $(call option,OBSERVED,observed) $(call option,RESTORE,restore)

test: .venv/.test
	$(BIN)/pytest --no-fold-skipped --numprocesses 3 --dist loadfile $(ARGS)

soak: .venv/.run
	$(BIN)/python benchmarks/soak.py $(ARGS)

bench: .venv/.bench
	@$(BIN)/python benchmarks/bench.py $(ARGS)

fuzz: .venv/.test
	BAKTER_FUZZ=$(or $(TIMES),50) $(BIN)/pytest --timeout=0 tests/fuzz $(ARGS)

mutants: .venv/.run
	$(BIN)/python benchmarks/mutants.py $(ARGS)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint protos
	$(BIN)/buf breaking protos --against $(BASELINE)

# Takes new messages and fields into the baseline, so that they are protected too.
baseline: .venv/.test
	$(BIN)/buf breaking protos --against $(BASELINE)
	$(BIN)/buf build protos --exclude-source-info -o $(BASELINE)

.venv/.made:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Bakter needs Python 3.11 or later")'
	$(PYTHON) -m venv .venv
	@touch $@

.venv/.run: .venv/.made requirements.lock pyproject.toml
	$(INSTALL) -r requirements.lock
	$(INSTALL) --no-deps --editable .
	@touch $@

# libsumo, a baseline, takes 1 GB.
.venv/.bench: .venv/.run requirements-bench.lock
	$(INSTALL) -r requirements-bench.lock
	@touch $@

.venv/.test: .venv/.run requirements-dev.lock
	$(INSTALL) -r requirements-dev.lock
	@touch $@
