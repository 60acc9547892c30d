# Each target makes the environment that it needs, and makes it again when pyproject.toml changes.
PYTHON ?= python3
FENICS_PYTHON ?= $(shell sh .ci/find-python 3.12)
ARGS ?= list S 2 1 --n 3

.PHONY: run test lint golden bench test-slow test-flint test-meshers test-fenics clean

run: .venv/ready
	@.venv/bin/serendip $(ARGS)

test: .venv-dev/ready
	.venv-dev/bin/pytest -n auto --dist worksteal -m "not slow"

test-slow: .venv-dev/ready
	.venv-dev/bin/pytest -n auto --dist worksteal -m slow

lint: .venv-dev/linters
	.venv-dev/bin/ruff check .
	.venv-dev/bin/ruff format --check .
	.venv-dev/bin/mypy

golden: .venv/ready
	while read -r file space; do \
	    .venv/bin/serendip export $$space -o golden/$$file || exit; \
	done < golden/exports.txt

bench: .venv-dev/ready .venv-fenics/ready
	.venv-dev/bin/python -m compileall -q serendip_cli
	.venv-dev/bin/python -m benchmarks $(ONLY)

# With python-flint installed, SymPy's integers and rationals have other types.
test-flint: .venv-flint/ready
	.venv-flint/bin/pytest -n auto -m "not peers"

test-meshers: .venv-meshers/ready
	.venv-meshers/bin/pytest tests/bases/meshers

test-fenics: .venv-fenics/ready
	.venv-fenics/bin/pytest tests/numeric/dolfinx_solvers

clean:
	rm -rf .venv .venv-* build dist *.egg-info

# The arguments: an interpreter, and what pip is to install. Dependency groups need pip 25.1.
define environment
	$(1) -m venv --clear $(@D)
	$(@D)/bin/python -m pip install --quiet "pip>=25.1"
	$(@D)/bin/python -m pip install --quiet $(2)
	touch $@
endef

.venv/ready: pyproject.toml
	$(call environment,$(PYTHON),-e .)

.venv-dev/ready: pyproject.toml
	$(call environment,$(PYTHON),-e ".[all]" --group test --group peers)

.venv-dev/linters: .venv-dev/ready
	.venv-dev/bin/python -m pip install --quiet --group lint
	touch $@

.venv-fenics/ready: pyproject.toml
	$(call environment,$(or $(FENICS_PYTHON),$(error set FENICS_PYTHON to a Python 3.12)),-e . --group dolfinx)

.venv-flint/ready: pyproject.toml
	$(call environment,$(PYTHON),-e ".[all]" --group test python-flint)

.venv-meshers/ready: pyproject.toml
	$(call environment,$(PYTHON),-e . --group meshers)
