PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo develop test lint bench docs model constraints

demo: .venv/installed
	$(BIN)/ldml demo

# For the tests and the linters, with one run of pip.
develop: | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e '.[test,lint]'
	touch .venv/installed .venv/installed-for-tests .venv/installed-for-lint

test: .venv/installed-for-tests
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/installed-for-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# For example: make bench BENCH='harvest serve --engine sqlite'
bench: .venv/installed-for-tests
	$(BIN)/python -m benchmarks.speed $(BENCH)

docs: .venv/installed
	$(BIN)/python -m tests.support.reference > docs/commands.md

# Trains the reference parser. It needs ../shared.
model: .venv/installed
	$(BIN)/python -m training.references

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet -e '.[test,lint]'
	$(BIN)/pip freeze --exclude-editable > constraints.txt

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: EXTRAS :=
.venv/installed-for-tests: EXTRAS := [test]
.venv/installed-for-lint: EXTRAS := [lint]
.venv/installed .venv/installed-for-tests .venv/installed-for-lint: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet -c constraints.txt -e '.$(EXTRAS)'
	touch $@
