# `make` builds the programs into build/bin. `make help` lists the other targets.

VERSION = 1.0.0
BUILD  ?= build
CFLAGS ?= -O2 -g

# No contraction into FMA: every instruction set must round alike.
HS_CPPFLAGS = -Icommon -D_GNU_SOURCE -DHS_VERSION='"$(VERSION)"'
HS_CFLAGS   = -std=c11 -pthread -ffp-contract=off -fno-math-errno $(WARNINGS)
WARNINGS    = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2 \
              -Wstrict-prototypes -Wmissing-prototypes -Wundef -Wvla -Wwrite-strings -Wno-psabi
HS_LIBS     = -lfftw3 -lgsl -lgslcblas -lz -lm
COMPILE     = $(CC) $(HS_CPPFLAGS) $(CPPFLAGS) $(HS_CFLAGS) $(CFLAGS) -MMD -MP
LINK        = $(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(HS_LIBS) $(LDLIBS)
PACKAGES    = CC="$(CC)" CPPFLAGS="$(CPPFLAGS)" CFLAGS="$(CFLAGS)" sh .ci/packages

ISAS         := scalar $(if $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null || uname -m)),avx2 avx512)
FLAGS_avx2   = -mavx2 -mfma -mbmi -mbmi2
FLAGS_avx512 = $(FLAGS_avx2) -mavx512f -mavx512vl -mavx512dq -mavx512bw

KERNELS = $(wildcard common/*/*.simd.c)
SOURCES = $(filter-out $(KERNELS),$(wildcard common/*/*.c))
OBJECTS = $(SOURCES:%.c=$(BUILD)/obj/%.o) \
          $(foreach isa,$(ISAS),$(KERNELS:%.simd.c=$(BUILD)/obj/%.$(isa).o))
LIBRARY = $(BUILD)/libhs.a
TOOLS   = $(patsubst tools/%.c,$(BUILD)/bin/%,$(wildcard tools/*.c))
SCRIPTS = $(patsubst pipelines/%,$(BUILD)/bin/%,$(wildcard pipelines/hs-*))
UNITS   = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
BENCHES = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))
SUPPORT = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))

export PATH := $(abspath $(BUILD))/bin:$(PATH)
export HS_BUILD := $(abspath $(BUILD))

.PHONY: all help setup libraries clean demo bench test test-slurm test-programs
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS) $(SCRIPTS) ## build the programs

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "%-12s %s\n", $$1, $$2 }'

# `make setup demo` and the like leave out what only the tests need.
setup: ## install the packages that are missing (Debian, Ubuntu)
	@$(PACKAGES) install build run $(if $(filter test,$(MAKECMDGOALS)),test,$(if $(word 2,$(MAKECMDGOALS)),,test))

libraries: $(filter setup,$(MAKECMDGOALS))
	@$(PACKAGES) check build

$(BUILD)/obj/%.o: %.c | libraries
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define kernel_rule
$(BUILD)/obj/%.$(1).o: %.simd.c | libraries
	@mkdir -p $$(@D)
	$$(COMPILE) -DHS_ISA=$(1) $$(FLAGS_$(1)) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

$(LIBRARY): $(OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

# The files that a script sources are written into it, so that it stands alone.
$(SCRIPTS): $(BUILD)/bin/%: pipelines/% $(wildcard pipelines/*.bash)
	@mkdir -p $(@D)
	awk '/^# shellcheck source=/ { f = substr($$3, 8); while ((getline < f) > 0) print; getline; next } 1' $< >$@
	@chmod +x $@

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

test-programs: all $(UNITS) $(BENCHES)

test: test-programs ## run the tests; TESTS='engine fft' runs those alone
	@tests/run $(TESTS)

include tests/calibrate/calibrate.mk
calibrate: calibration-report ## set the quoted errors against the scatter of 100 seeds
drill: drill-report ## set hs-helfand against sequences with a known integral, in 5 minutes

bench: all $(BENCHES) ## measure the speed, in 5 minutes; PEERS='PROGRAM...' and RELEASE=FOLDER add others
	@tests/bench/run $(RELEASE:%=--release %) $(PEERS)

test-slurm: all ## test hs-run-slurm on a private one-node Slurm; needs root, slurm-wlm and munge
	@tests/slurm/run

demo: all ## one simulation, and all routes to the transport coefficients side by side
	hs-run-both --dir $(BUILD)/demo >$(BUILD)/demo.tsv
	@printf '\nThe poles at each wave number:\n' && hs-cat --pretty $(BUILD)/demo/poles.tsv
	@printf '\nThe coefficients at zero frequency:\n' && hs-cat --pretty $(BUILD)/demo/memory.tsv
	@printf '\nTheir limits at q = 0, beside the Helfand route:\n' && hs-cat --pretty $(BUILD)/demo.tsv

include tests/fuzz/fuzz.mk
fuzz: all fuzz-programs ## fuzz each reader and importer for FUZZ_SECONDS=600 of CPU time
	@tests/fuzz/run $(BUILD)/fuzz $(FUZZ_SECONDS) $(FUZZ_TARGETS)

include common/package/package.mk
install: install-files ## install under DESTDIR and PREFIX=/usr/local
uninstall: uninstall-files ## remove what that installed
dist: $(TARBALL) ## pack the sources as build/hs-toolkit-VERSION.tar.gz
deb: debian-package ## make build/hs-toolkit_VERSION_ARCH.deb

paper: ## the paper's tables and figures, in build/paper/index.html; SCALE=0.02 for a quick look
converge: ## all routes in growing boxes, and the infinite fluid, in build/converge/index.html

# They use every core unless -j says otherwise. They share simulations, so one waits for the other.
.PHONY: paper converge
converge: | $(filter paper,$(MAKECMDGOALS))
paper converge: all
	@command -v gnuplot >/dev/null || $(PACKAGES) check run
	+@mkdir -p $(BUILD)/$@ && ln -sfn "$$PWD/pipelines/paper" $(BUILD)/$@/rules
	@$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) -C $(BUILD)/$@ -f rules/$@.mk

clean: ## remove all that was built, simulations included
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
