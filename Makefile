PYTHON ?= python3
CORES ?= all

# The tools of .venv come first, as if it were activated.
export PATH := $(CURDIR)/.venv/bin:$(PATH)
# Snakemake needs a cache folder, and a container may have no home to keep one in.
export XDG_CACHE_HOME ?= $(shell test -w "$$HOME" && echo "$$HOME/.cache" || echo "$(CURDIR)/.snakemake/cache")
export DENO_NO_UPDATE_CHECK = 1
RUN = .venv/bin/python -m

.PHONY: quick paper test lint kernels test-slurm test-arm benchmark runtime setup tex browser

quick: runtime tex
	$(RUN) snakemake --cores $(CORES) --config preset=quick

paper: runtime tex
	$(RUN) snakemake --cores $(CORES) all publish

test: setup tex browser
	$(MAKE) --jobs 2 --no-print-directory lint kernels
	$(RUN) pytest --numprocesses 2 --dist loadgroup

lint: setup
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	$(RUN) snakefmt --check Snakefile workflow
	$(RUN) deno lint src/cnrga/report/html
	$(RUN) deno fmt --check --line-width 100 --ignore='**/*.html' src/cnrga/report/html

kernels: setup
	.venv/bin/python tests/compile_kernels.py

test-slurm: setup tex
	tests/slurm/run

test-arm: setup
	tests/arm/run

benchmark: setup
	$(RUN) benchmarks

# What a build needs, in the versions of the lock file.
runtime: .venv/runtime

.venv/runtime: requirements.lock pyproject.toml
	@$(PYTHON) workflow/check_platform.py
	$(PYTHON) -m venv .venv
	$(RUN) pip install --quiet --constraint requirements.lock --editable .
	touch $@

# The same, with the tools of the tests and the plugin for Slurm.
setup: .venv/installed

.venv/installed: .venv/runtime
	$(RUN) pip install --quiet --no-deps --requirement requirements.lock
	touch $@

tex:
	@sh workflow/install-tex.sh

# After TeX, since apt serves one installation at a time.
browser: tex
	@sh tests/report/html/install-browser.sh
