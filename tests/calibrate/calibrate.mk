# The rules of `make calibrate`: see hs-calibration(7). The results of each seed are kept, and a
# change of the programs repeats the analysis alone. Remove the folder to simulate again.

SEEDS       ?= 100
FIRST_SEED  ?= 1
CALIBRATION ?= $(BUILD)/calibrate/from-$(FIRST_SEED)

# A folder is named DENSITY_TIME. Each state has its full length and a tenth of it.
CALIBRATION_SETS = 0.144_16000 0.144_1600 0.471_4000 0.471_400 0.884_1600 0.884_160 \
    mixture_3000 mixture_300
CALIBRATION_RUNS = $(foreach seed,$(shell seq $(SEEDS)),\
    $(foreach set,$(CALIBRATION_SETS),$(CALIBRATION)/$(set)/$(seed).transport))

$(CALIBRATION)/%.transport: | $(TOOLS)
	@mkdir -p $(@D)
	@tests/calibrate/simulate $(CALIBRATION)/$* $$(($(FIRST_SEED) - 1 + $(*F))) $(subst _, ,$(*D))

.PHONY: calibrate calibration-runs calibration-report
calibration-runs: $(CALIBRATION_RUNS)

calibration-report: all calibration-runs
	@tests/calibrate/report $(SEEDS) $(addprefix $(CALIBRATION)/,$(CALIBRATION_SETS))

# The rules of `make drill`.
DRILL_RUNS ?= 240
SEQUENCE    = $(BUILD)/tests/calibrate/sequence

test-programs: $(SEQUENCE)

.PHONY: drill drill-report
drill-report: all $(SEQUENCE)
	@tests/calibrate/drill $(SEQUENCE) $(DRILL_RUNS) $(FIRST_SEED) 4096 65536
