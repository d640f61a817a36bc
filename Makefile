PYTHON ?= python3
VENV ?= .venv
LOWEST ?= .venv-lowest
BIN := $(VENV)/bin
ONE_THREAD := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 MKL_NUM_THREADS=1

.PHONY: bench-hard bench-tuning
.PHONY: reproduce test test-lowest docs derivations notebooks bench stress formulas survey mutants

reproduce: $(VENV)/.has-base
	$(BIN)/symtppf reproduce --out results

test: $(VENV)/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python -m pytest -q -n 2

test-lowest: $(LOWEST)/.has-lowest
	$(LOWEST)/bin/python -m pytest -q -n 2

docs: $(VENV)/.has-docs
	rm -rf build/manual build/doctrees
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir docs/site --doctree-dir build/doctrees . build/manual
	@echo "Open build/manual/index.html"

derivations: $(VENV)/.has-base
	$(BIN)/python -m symtppf.cli.derivations derivations
	$(BIN)/symtppf reproduce --prove --digits 30 --out build/paper > /dev/null
	cp build/paper/*.json derivations/paper/certificates
	$(BIN)/python -m symtppf.paper.ledger docs/ledger.md

notebooks: $(VENV)/.has-test
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/python notebooks/refresh.py

bench: $(VENV)/.has-bench
	$(ONE_THREAD) $(BIN)/python -m benchmarks

# OTHER is the folder of another checkout, such as an earlier release.
bench-hard: $(VENV)/.has-base
	$(ONE_THREAD) $(BIN)/python -m benchmarks.hard_inputs $(OTHER)

bench-tuning: $(VENV)/.has-base
	$(ONE_THREAD) $(BIN)/python -m benchmarks.tuning_times

stress: $(VENV)/.has-test
	$(ONE_THREAD) $(BIN)/python -m tests.random_systems 2000
	$(ONE_THREAD) $(BIN)/python -m tests.random_neutral 2000

survey: $(VENV)/.has-base
	$(ONE_THREAD) $(BIN)/python -m benchmarks.certificates

mutants: $(VENV)/.has-mutants
	$(ONE_THREAD) $(BIN)/mutmut run --max-children 2
	$(BIN)/mutmut results

formulas: $(VENV)/.has-test
	$(ONE_THREAD) $(BIN)/python -m tests.formula_survey 200

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(LOWEST)/.has-lowest: pyproject.toml .ci/lowest.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/constraints.txt --editable ".[test]"
	touch $@

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
