# Each target installs what it needs. Windows has no make: see docs/install.md.

PYTHON ?= $(shell for p in python3 python3.11 python3.12 python3.13 python3.14; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
SETUP = $(or $(PYTHON),$(error Python 3.11 or newer is needed: see docs/install.md)) tools/setup_env.py
BIN = .venv/bin

# macOS does not look in Homebrew's folder for Pango, and drops this variable at every shell.
ifeq ($(shell uname),Darwin)
BIN := DYLD_FALLBACK_LIBRARY_PATH="$(shell brew --prefix 2>/dev/null)/lib:/usr/lib" $(BIN)
endif

.PHONY: site test quick lint pins
.NOTPARALLEL:

site:
	@$(SETUP) site
	$(BIN)/site-builder build
	@echo "Open $(CURDIR)/public/index.html in a browser."

test:
	@$(SETUP) test
	$(BIN)/python -m pytest -n auto $(ARGS)

quick:
	@$(SETUP) lint
	$(BIN)/python -m pytest -n auto -m "not slow" $(ARGS)

lint:
	@$(SETUP) lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# Keeps the pins that still fit; ARGS=--upgrade renews them all.
pins:
	@test -d .venv || $(SETUP) lint
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip compile pyproject.toml --quiet --extra dev --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make pins" --output-file constraints.txt $(ARGS)
