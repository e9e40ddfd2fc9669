PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint docs prove bench brokers

demo: .venv/.installed ## one transfer over a real socket
	$(BIN)/ebtsim demo

test: .venv/.installed-dev ## every scenario in memory, and a sample on other dates and transports
	$(BIN)/pytest -q -n 2 --dist loadfile

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed ## rewrites the pages that come from rules/
	$(BIN)/python docs/generate.py
	$(BIN)/python -m ebtsim.scenario.schemas docs/schemas

prove: .venv/.installed-dev ## the full matrices, mutation, fuzzing and soak runs
	$(BIN)/pytest -q -m prove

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
