PYTHON ?= python3
BIN := .venv/bin
PORT ?= 8000
PACKAGES := poa_registry reports monitoring cpas accounts records pages calculation

.PHONY: demo serve test lint bench messages

demo: .venv/installed
	@exec $(BIN)/python manage.py demo --port $(PORT)

serve: .venv/installed
	@exec $(BIN)/python manage.py serve --port $(PORT)

test: .venv/installed-dev
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

# Needs GNU gettext. Translate the new entries of locale/id/LC_MESSAGES/django.po, then run it again.
messages: .venv/installed-dev
	$(BIN)/python manage.py makemessages --locale id --no-obsolete --no-location --no-wrap --ignore tests --ignore benchmarks --ignore 'requirements*.txt' --ignore '*data' --settings tests.settings
	msgfmt --check --statistics -o locale/id/LC_MESSAGES/django.mo locale/id/LC_MESSAGES/django.po

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt | $(BIN)/python
	$(BIN)/pip install --quiet -r requirements.txt
	@$(BIN)/python -m compileall -q $(PACKAGES)
	@touch $@

.venv/installed-dev: requirements.txt requirements-dev.txt | $(BIN)/python
	$(BIN)/pip install --quiet -r requirements-dev.txt
	@$(BIN)/python -m compileall -q $(PACKAGES)
	@touch $@ .venv/installed
