ENV := .conda
BIN := $(ENV)/bin

.PHONY: env demo test lint docs

env: $(ENV)/.installed

$(ENV)/.created: environment.yml
	scripts/create-env $(ENV)
	touch $@

$(ENV)/.installed: $(ENV)/.created pyproject.toml
	$(BIN)/python -m pip install --quiet --editable ".[3d,dev]"
	touch $@

demo: env
	$(BIN)/thermoprobe correct examples/jet.toml --reading "793 K" --out out/demo
	@echo "For comparison, Tomak and others (2007) measured 893 K with a bare thermocouple."

test: env
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n 2 --dist worksteal

lint: env
	scripts/lint

$(ENV)/.docs: $(ENV)/.installed
	$(BIN)/python -m pip install --quiet --editable ".[docs]"
	touch $@

docs: $(ENV)/.docs
	rm -rf build/docs site
	$(BIN)/python scripts/docs-site/stage.py build/docs/source
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir scripts/docs-site \
		--doctree-dir build/docs/doctrees build/docs/source site
	$(BIN)/python scripts/docs-site/check.py site
