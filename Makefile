PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint docs prove branches mutants versions bench brokers

demo: .venv/.installed ## one transfer over a real socket
	$(BIN)/ebtsim demo

test: .venv/.installed-dev ## every scenario in memory, and a sample on other dates and transports
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tests/import_circles.py

docs: .venv/.installed ## rewrites the pages that come from rules/
	$(BIN)/python docs/generate.py
	$(BIN)/python -m ebtsim.scenario.json_schema docs/schemas

prove: .venv/.installed-dev branches mutants ## the full matrices, mutation, fuzzing and soak runs
	$(PIP) -e '.[fuzz]'
	$(BIN)/pytest -q -m prove

branches: .venv/.installed-dev ## every branch of market/ is taken, and not by a random test's luck
	$(BIN)/pytest -q tests/market tests/test_python_api.py tests/mutation/scenario_runs.py \
		-k 'not (test_invariants or test_reconciliation or test_large_messages)' \
		--cov=engine/ebtsim/market --cov-branch --cov-report=term-missing:skip-covered --cov-fail-under=100

mutants: .venv/.installed-dev ## mutmut on market/ and wire/, which fails under 90%
	$(PIP) -e '.[fuzz]'
	$(BIN)/python tests/mutation/mutate_code.py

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
