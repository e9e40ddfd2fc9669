PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

SOUND_SYSTEMS := $(addprefix tests/certify/participants/,test_generated_cases.py test_valid_systems.py)

.PHONY: demo test compiled lint docs prove long-tests sound-systems branches mutants versions bench brokers

demo: .venv/.installed ## one transfer over a real socket
	$(BIN)/ebtsim demo

test: .venv/.installed-dev compiled ## every scenario in memory, and a sample on other dates and transports
	$(BIN)/pytest -q -n 2 --dist loadfile

# The tests start ebtsim hundreds of times. Where Python is told to keep no bytecode, each start would compile it.
compiled: | $(BIN)/python
	$(BIN)/python -m compileall -q engine

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tests/import_circles.py

docs: .venv/.installed ## rewrites the pages that come from rules/
	$(BIN)/python docs/generate.py
	$(BIN)/python -m ebtsim.scenario.json_schema docs/schemas

prove: .venv/.installed-fuzz compiled ## the full matrices, mutation, fuzzing and soak runs
	$(MAKE) --keep-going --jobs=3 --output-sync long-tests sound-systems mutants branches

# These two are most of `make prove`. The second gives way to the first, whose tests have short timeouts.
long-tests: .venv/.installed-fuzz
	$(BIN)/pytest -q -m prove -n 2 --dist loadfile $(addprefix --ignore=,$(SOUND_SYSTEMS))

sound-systems: .venv/.installed-dev ## CASES=200 generates that many for each role and system, and not 2,000
	nice -n 6 $(BIN)/pytest -q -m prove -n 4 --maxschedchunk 1 $(SOUND_SYSTEMS)

branches: .venv/.installed-dev ## every branch of market/ is taken, and not by a random test's luck
	$(BIN)/pytest -q tests/market tests/test_python_api.py tests/mutation/scenario_runs.py \
		-k 'not (test_invariants or test_reconciliation or test_large_messages)' \
		--cov=engine/ebtsim/market --cov-branch --cov-report=term-missing:skip-covered --cov-fail-under=100

mutants: .venv/.installed-fuzz ## mutmut on market/ and wire/, which fails under 90%
	nice -n 6 $(BIN)/python tests/mutation/mutate_code.py

versions: .venv/.installed-dev ## the oldest libraries allowed, and the newest Python; `make prove` includes it
	$(BIN)/pytest -q -m prove tests/test_versions.py

bench: .venv/.installed ## speed and memory, each against a baseline; ROWS="memory csv" picks some
	$(BIN)/python -m tests.benchmarks $(ROWS)

brokers: .venv/.installed-dev ## a private ActiveMQ, RabbitMQ and PostgreSQL, until Ctrl-C
	$(BIN)/python -m tests.support.servers

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(PIP) -e .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(PIP) -e '.[dev]'
	touch $@ .venv/.installed

.venv/.installed-fuzz: .venv/.installed-dev
	$(PIP) -e '.[fuzz]'
	touch $@
