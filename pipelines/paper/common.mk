# What `make paper` and `make converge` share: see hs-paper(7). Each runs in its own folder of the
# build, where `rules` is a link to this one.

MAKEFLAGS += --no-builtin-rules
.DEFAULT_GOAL = all
.PHONY: all
.SECONDARY:

# $(STEP) 'COMMAND' makes the target, whole or not at all, and keeps the command for the report.
STEP = @rules/step $@ $^ --

# A change of any of these repeats the analysis. Every chain of steps starts from them.
METHOD = $(wildcard ../bin/hs-* rules/*.mk) rules/step scale

include rules/simulations.mk

ifneq ($(shell cat scale 2>/dev/null),$(SCALE))
.PHONY: scale
endif
scale:
	@echo $(SCALE) >$@

data/%.spectra.hs: data/%.correlation.hs
	$(STEP) 'hs-fft --binary $<'

data/%.poles.tsv: data/%.spectra.hs
	$(STEP) 'hs-polefit $<'

index.html: rules/report.awk rules/tables.awk rules/results.awk rules/report.css

# $(call report,TEMPLATE,TABLES,FIGURES)
define report
all: index.html $2 $(3:=.svg) $(3:=.pdf)
	@echo "The report is $$$$PWD/index.html"
index.html: rules/$1 $2 $(3:=.svg)
	$$(STEP) 'awk -v scale=$(SCALE) -f rules/results.awk -f rules/tables.awk -f rules/report.awk $$<'
endef
