PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLE ?= atssrc/examples/greeter.dats
PROGRAMS ?= 10000
PROTOCOLS ?= 5000
SEED ?= 0
# One more than there are cores, since many tests wait for servers and timers.
WORKERS ?= $(shell $(PYTHON) -c "import os; print(min(os.cpu_count() + 1, 12))")

INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --editable
# pip does this for an ordinary install. Where Python may not write bytecode, it halves start-up.
PRECOMPILE := $(BIN)/python -m compileall -q compiler runtime

.PHONY: run test test-long lint golden docs cluster-demo bench bench-record bench-cluster clean

run: $(VENV)/.installed
	$(BIN)/datsc run $(EXAMPLE)

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n $(WORKERS) --dist worksteal -rfEs

# SEED=N gives other programs.
test-long: $(VENV)/.installed-dev
	DATSC_EXAMPLES=$(PROGRAMS) DATSC_EXAMPLE_SEED=$(SEED) \
		$(BIN)/pytest -q -s tests/properties/test_generated.py
	DATSC_EXAMPLES=$(PROGRAMS) DATSC_EXAMPLE_SEED=$(SEED) \
		$(BIN)/pytest -q -n auto tests/properties/test_injected_failures.py \
		tests/properties/test_pools.py
	DATSC_PROTOCOLS=$(PROTOCOLS) DATSC_EXAMPLE_SEED=$(SEED) \
		$(BIN)/pytest -q -s tests/properties/multiparty/test_generated_protocols.py

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

# Rewrites the expected results of the golden tests. Read the diff before you commit it.
golden: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n auto --update-golden

# Writes docs/library.md from the library's sources.
docs: $(VENV)/.installed
	$(BIN)/python tests/tools/library_reference.py

# These two start a server of their own, and need valkey-server or redis-server on the PATH.
cluster-demo: $(VENV)/.installed-cluster
	@PYTHONPATH=tests $(BIN)/python tests/tools/cluster_demo.py

bench-cluster: $(VENV)/.installed-cluster
	@PYTHONPATH=tests $(BIN)/python -m benchmarks.cluster

# The figures of docs/performance.md, or those of SECTIONS; then the cluster's, if there is a server.
bench: $(VENV)/.installed-dev
	@PYTHONPATH=tests $(BIN)/python -m benchmarks $(SECTIONS); status=$$?; \
	if [ -z "$(SECTIONS)" ] && { command -v valkey-server || command -v redis-server; } >/dev/null; \
	then echo; $(MAKE) --no-print-directory bench-cluster || status=1; fi; exit $$status

# Also rewrites the page's figures and its plot.
bench-record: $(VENV)/.installed-dev
	@PYTHONPATH=tests $(BIN)/python -m benchmarks --record

clean:
	rm -rf $(VENV) build dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(INSTALL) .
	$(PRECOMPILE)
	touch $@

$(VENV)/.installed-cluster: pyproject.toml | $(BIN)/pip
	$(INSTALL) '.[cluster]'
	$(PRECOMPILE)
	touch $@ $(VENV)/.installed

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(INSTALL) '.[dev]'
	$(PRECOMPILE)
	touch $@ $(VENV)/.installed $(VENV)/.installed-cluster
