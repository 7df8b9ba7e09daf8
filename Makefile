# Shortcuts for a checkout. CMake does the building.
BUILD ?= build
CMAKE_FLAGS ?=
PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
# Debian's own Python sees Debian's h5py and matplotlib; the first one on PATH may not.
PYTHON ?= $(firstword $(wildcard $(BUILD)/venv/bin/python /usr/bin/python3) python3)
FOLIA = $(BUILD)/bin/folia

define build_with
	cmake -S . -B $(BUILD) -G Ninja --log-level=NOTICE $(1) $(CMAKE_FLAGS)
	cmake --build $(BUILD) --parallel $(JOBS) $(2)
endef

.PHONY: run build install package test test-physics test-sdk test-sanitized lint bench docs tools clean

run: build
	$(FOLIA) run examples/tov.json --resume \
	  --set 'output.fields=[{"names": ["rho", "alpha"], "every": "0.25 ms", "shape": "xz"}]'
	$(FOLIA) report runs/tov

build:
	@scripts/install-packages.sh run
	$(call build_with,$(if $(wildcard $(BUILD)/CMakeCache.txt),,-DFOLIA_TESTS=OFF))

install: build
	cmake --install $(BUILD) --prefix "$(PREFIX)"

# A .deb for any x86-64 processor.
package: BUILD = build-package
package:
	@scripts/install-packages.sh run package
	$(call build_with,-DFOLIA_PORTABLE=ON -DFOLIA_TESTS=OFF)
	cd $(BUILD) && cpack

test:
	@scripts/install-packages.sh run test
	$(call build_with,-DFOLIA_TESTS=ON)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure
	FOLIA_BUILD=$(BUILD) $(PYTHON) -m pytest --numprocesses $(JOBS) --dist load

# Coarse evolutions that would notice a lost order or a drifting mass. They never resume old runs.
test-physics: build
	@scripts/install-packages.sh test
	rm -rf $(BUILD)/physics
	FOLIA_BUILD=$(BUILD) $(PYTHON) validation/short.py --output $(BUILD)/physics

# Installs into a scratch folder, and builds and runs plugins against that alone.
test-sdk: build
	@scripts/install-packages.sh test sdk
	FOLIA_BUILD=$(BUILD) $(PYTHON) -m pytest --numprocesses $(JOBS) --dist load tests/outside

# Short runs under ASan and UBSan, with unfilled cells poisoned.
test-sanitized: BUILD = build-sanitized
test-sanitized:
	@scripts/install-packages.sh run test
	$(call build_with,-DFOLIA_SANITIZE=ON -DFOLIA_TESTS=ON,--target sanitized_programs)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --tests-regex '^(description|grid)$$'
	FOLIA_BUILD=$(BUILD) $(PYTHON) -m pytest --numprocesses $(JOBS) --dist load -m sanitized

bench:
	@scripts/install-packages.sh run bench
	$(call build_with,-DFOLIA_BENCHMARKS=ON $(if $(wildcard $(BUILD)/CMakeCache.txt),,-DFOLIA_TESTS=OFF))
	$(PYTHON) benchmarks/bench.py --build $(BUILD)

# The manual as a site. A broken link, anchor or equation fails the build.
docs: tools
	@scripts/install-packages.sh docs
	$(BUILD)/venv/bin/python -m sphinx --quiet --fresh-env --nitpicky --fail-on-warning \
	  --conf-dir scripts/site --doctree-dir $(BUILD)/doctrees docs $(BUILD)/site
	@echo "Open $(BUILD)/site/index.html"

# The linters, Sphinx, and the packages that tests check Folia against, from PyPI.
tools:
	@scripts/install-packages.sh run test lint bench
	/usr/bin/python3 -m venv --system-site-packages $(BUILD)/venv
	$(BUILD)/venv/bin/pip install --quiet --prefer-binary --requirement scripts/requirements.txt

lint: tools
	cmake -S . -B $(BUILD) -G Ninja --log-level=NOTICE -DFOLIA_TESTS=ON -DFOLIA_BENCHMARKS=ON $(CMAKE_FLAGS)
	$(BUILD)/venv/bin/python scripts/lint.py --build $(BUILD) --jobs $(JOBS)

clean:
	rm -rf $(BUILD)
