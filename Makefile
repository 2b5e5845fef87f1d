PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
BEFORE := 703ad51

.PHONY: demo quick test test-full lint bench compiled

demo: compiled
	@sh scripts/system-packages.sh $(BIN)/python
	$(BIN)/tredgold run examples/bevel.toml -o out

quick: $(VENV)/ready-to-test compiled
	$(BIN)/pytest -q -n 2 --dist worksteal -m 'quick and not full'

test: $(VENV)/ready-to-test compiled build/pynastran/ready build/mystran/bin/mystran
	@sh scripts/system-packages.sh $(BIN)/python ccx chromium
	$(BIN)/pytest -q -n 2 --dist worksteal

test-full: test
	$(BIN)/pytest -q -m full

lint: $(VENV)/ready-to-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typed && mkdir -p build/typed/tredgold
	for folder in geometry meshing validation pipeline; do ln -s ../../../$$folder build/typed/tredgold/$$folder; done
	MYPYPATH=build/typed $(BIN)/mypy --strict -p tredgold

bench: compiled build/peers/ready build/before/ready
	@sh scripts/system-packages.sh $(BIN)/python ccx
	$(BIN)/python benchmarks/run.py $(ONLY)

# pip compiles what it copies, but not a checkout. Under PYTHONDONTWRITEBYTECODE every process would do it again.
compiled: $(VENV)/ready
	@$(BIN)/python -m compileall -q geometry meshing validation pipeline

$(VENV)/ready: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

$(VENV)/ready-to-test: $(VENV)/ready
	$(BIN)/pip install -q -c constraints.txt -e '.[test]'
	touch $@

# pyNastran needs NumPy 1, and the benchmarks' peers bring their own Open CASCADE and MKL, so each has its own environment.
build/pynastran/ready:
	$(PYTHON) -m venv build/pynastran
	build/pynastran/bin/pip install -q pyNastran==1.4.1 || echo "pyNastran does not install here; its tests are skipped"
	build/pynastran/bin/python -c "import pyNastran" && touch $@ || rm -rf build/pynastran

# MYSTRAN comes from conda-forge, by whichever of its installers there is.
build/mystran/bin/mystran:
	@installer=$$(command -v micromamba || command -v mamba || command -v conda) && \
		"$$installer" create -q -y -p "$(CURDIR)/build/mystran" -c conda-forge mystran=16.0.0 || \
		echo "MYSTRAN does not install here. Its tests are skipped, unless TREDGOLD_MYSTRAN names the program"

build/peers/ready:
	$(PYTHON) -m venv build/peers
	build/peers/bin/pip install -q py-gearworks pypardiso
	touch $@

# The release that the benchmark `before` measures against.
build/before/ready:
	mkdir -p build/before/source
	git archive $(BEFORE) | tar -x -C build/before/source
	$(PYTHON) -m venv build/before
	build/before/bin/pip install -q -c build/before/source/constraints.txt build/before/source
	touch $@
