# Each target sets up what it needs in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# -rfEs lists the skipped tests with their reasons, beside the failures and errors.
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile -rfEs
# pip compiles all but an editable install.
COMPILE := $(BIN)/python -m compileall -q axiomatics

.PHONY: table test test-slow fuzz false-verdicts lint audit overview atlas bench

table: .venv/.installed
	@$(BIN)/axiomatics table --save counterexamples $(ARGS)

test: .venv/.installed-dev
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: .venv/.installed-dev
	$(PYTEST) -m slow $(ARGS)

fuzz: .venv/.installed
	PYTHONPATH=tests $(BIN)/python -m prover.fuzzer $(ARGS)
	PYTHONPATH=tests $(BIN)/python -m prover.general.fuzzer

false-verdicts: .venv/.installed
	@$(BIN)/python benchmarks/false_verdicts.py $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

audit: .venv/.installed
	@$(BIN)/axiomatics audit --format markdown --output docs/audit.md $(ARGS)
	@echo "The report is in docs/audit.md."

overview: .venv/.installed
	@$(BIN)/axiomatics table --rule all --axiom all --engine z3 --timeout 60 --format overview $(ARGS) > .venv/overview.md
	@mv .venv/overview.md docs/overview.md
	@echo "The page is in docs/overview.md."

# An interrupted run goes on from .venv/atlas-run, and the old page stays until the new one is whole.
atlas: .venv/.installed-plot
	@rm -rf .venv/atlas
	@$(BIN)/axiomatics atlas --resume .venv/atlas-run --save .venv/atlas --plot .venv/atlas.svg --format markdown $(ARGS) > .venv/atlas.md
	@rm -rf counterexamples/atlas
	@mv .venv/atlas counterexamples/
	@mv .venv/atlas.md .venv/atlas.svg docs/
	@echo "The page is in docs/atlas.md, and its proofs and rules are in counterexamples/atlas."

bench: .venv/.installed
	-@$(MAKE) --no-print-directory .venv/.installed-peers
	@$(BIN)/python benchmarks/run.py $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "axiomatics needs Python 3.11 or later: try make PYTHON=python3.11")'
	@$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	@echo "Installing into .venv" >&2
	@$(INSTALL) . >&2
	@$(COMPILE) >&2
	@touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	@echo "Installing into .venv, with the $* extra" >&2
	@$(INSTALL) '.[$*]' >&2
	@$(COMPILE) >&2
	@touch $@ .venv/.installed
