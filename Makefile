# Each target installs what it lacks (on Debian and Ubuntu), and then drives CMake.
BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
MAKEFLAGS += --no-print-directory

# $(call build,PURPOSES,CMAKE OPTIONS)
define build
	@scripts/install-packages $(1)
	@cmake -S . -B $(BUILD) $(2) $(CMAKE_FLAGS) --log-level=WARNING
	@cmake --build $(BUILD) --parallel $(JOBS)
endef

FUZZ_SECONDS ?= 300

.PHONY: all demo test lint bench fuzz clean

all:
	$(call build,build figures)

demo: all
	$(BUILD)/episeries report examples/monkeypox.epi --methods hpm,adm --order 4 --reference rkf45 --until 20 -o $(BUILD)/monkeypox.html
	$(BUILD)/episeries sweep examples/monkeypox.epi --vary tau=0.001:0.001:1 --vary epsilon=0.01:0.01:1 --times 1 --stats -o $(BUILD)/monkeypox-sweep.csv
	$(BUILD)/episeries compare examples/monkeypox.epi --methods hpm,adm --order 4 --reference rkf45 --times 0:0.1:1

test:
	$(call build,build figures test,-DEPISERIES_TESTS=ON)
	@cd $(BUILD) && ctest --output-on-failure --parallel $(JOBS)

lint:
	@scripts/install-packages build lint
	@scripts/lint $(BUILD)/lint $(JOBS)

bench:
	$(call build,build bench,-DEPISERIES_BENCH=ON)
	$(BUILD)/bench/sweep_against_gsl bench/models/sir.epi
	python3 bench/scaling.py $(BUILD)/episeries
	@test -d $(BUILD)/peers || python3 -m venv $(BUILD)/peers
	@$(BUILD)/peers/bin/pip install --quiet --disable-pip-version-check sympy
	$(BUILD)/peers/bin/python bench/expand_against_cas.py $(BUILD)/episeries

fuzz:
	@scripts/install-packages build figures test fuzz
	@scripts/fuzz $(BUILD)/fuzz $(JOBS) $(FUZZ_SECONDS)

clean:
	rm -rf $(BUILD)
