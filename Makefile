# PYTHON names the interpreter that the virtualenv is made from.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-install setup setup-dev lint benchmark lock

run: setup
	@exec $(BIN)/python manage.py serve

test: setup-dev
	@scripts/system-packages browser
	@scripts/system-packages office
	@scripts/system-packages services
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 $(ARGS)

# Builds a wheel, and runs it as pip and Compose would. It needs the package index.
test-install: setup-dev
	@scripts/system-packages services
	$(BIN)/python -m pytest tests/install $(ARGS)

setup: .venv/.requirements.txt
	@scripts/system-packages pdf
	@$(BIN)/python -m compileall -q apps config  # in case this Python is told to keep no bytecode

setup-dev: setup .venv/.requirements-dev.txt

lint: setup-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

benchmark: setup-dev .venv/.requirements-benchmark.txt
	@scripts/system-packages services
	@scripts/system-packages load
	$(BIN)/python -m tests.benchmarks $(ARGS)

# Needs uv. Run it after changing the dependencies in pyproject.toml.
LOCK := uv pip compile --quiet --no-header --universal --python-version 3.11 pyproject.toml
lock:
	$(LOCK) -o requirements.txt
	$(LOCK) --extra dev --constraint requirements.txt -o requirements-dev.txt
	$(LOCK) --extra benchmark --constraint requirements.txt -o requirements-benchmark.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Ratecase needs Python 3.11 or later. Name one with PYTHON=...")'
	$(PYTHON) -m venv .venv

.venv/.%.txt: %.txt | $(BIN)/pip
	@echo "Installing the packages in $<..."
	@$(BIN)/python -m pip install --quiet --requirement $<
	@touch $@
