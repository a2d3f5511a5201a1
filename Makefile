PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test oldest-typer lint benchmark

run: .venv/.product
	$(BIN)/fleetlife run earthmover-fleet

test: .venv/.test
	$(BIN)/python -m pytest -n auto

# The usage errors, with the oldest Typer that pyproject.toml allows and the newest click.
oldest-typer: .venv/.test
	$(BIN)/python -m pip install --quiet --upgrade --target .venv/oldest-typer \
		"typer==$$(sed -n 's/.*"typer>=\([0-9.]*\)".*/\1/p' pyproject.toml)"
	PYTHONPATH="$(CURDIR)/.venv/oldest-typer" $(BIN)/python -m pytest -q tests/cli/test_usage.py

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/.benchmark
	$(BIN)/python analysis/benchmark.py $(SECTIONS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
