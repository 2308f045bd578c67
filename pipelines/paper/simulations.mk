# The simulations of `make paper` and `make converge`. Each is a folder of hs-cluster(7), named
# for its state and length, in jobs of a few minutes at most. A job depends on nothing, so no change
# to a tool or a rule runs it again. SCALE multiplies the lengths.

SCALE ?= 1
RUNS   = ../runs

ifneq ($(shell awk -v s='$(SCALE)' 'BEGIN { print (s ~ /^[0-9]*[.]?[0-9]+$$/ && s + 0 >= 0.02) }'),1)
$(error SCALE must be a number of at least 0.02, not '$(SCALE)')
endif
ifneq ($(filter-out parallel slurm,$(ENGINE)),)
$(error ENGINE must be parallel or slurm, or be left out, not '$(ENGINE)')
endif

# $(call scaled,JOBS,TIME): the time of one job, and the job numbers.
scaled = $(shell awk 'BEGIN { all = $1 * $(SCALE); jobs = int(all + 0.999); \
    printf "%.0f", $2 * all / jobs; for (k = 0; k < jobs; k++) printf " %d", k }')

folder  = $(RUNS)/$1-t$(firstword $(plan.$1))
numbers = $(wordlist 2,99999,$(plan.$1))
missing = $(filter-out $(wildcard $1),$1)

# $(call jobs,NAME,ANALYSES): the results of all jobs of a simulation.
jobs = $(foreach a,$2,$(foreach k,$(call numbers,$1),$(call folder,$1)/jobs/$a/$k.hs))

# $(call simulation,NAME,JOBS,TIME,ANALYSES,OPTIONS). Make runs the jobs one by one, or hands all
# that are missing to the engine. data/NAME.ANALYSIS.hs pools them.
define simulation
plan.$1    := $$(call scaled,$2,$3)
options.$1 := --dir $$(call folder,$1) $(strip $5) --time $$(firstword $$(plan.$1))
results.$1 := $$(foreach analysis,$4,$$(call folder,$1)/jobs/$$(analysis)/%.hs)
.PRECIOUS: $$(results.$1)
ifeq ($$(ENGINE),)
$$(results.$1):
	hs-run-job --job $$* $$(options.$1)
else
$$(call missing,$$(call jobs,$1,$4)): submit-$1 ;
.PHONY: submit-$1
submit-$1:
	hs-run-$$(ENGINE) $$(ENGINE_OPTIONS) --jobs $$(words $$(call numbers,$1)) $$(options.$1)
endif
$(4:%=data/$1.%.hs): export HS_ORIGIN = \
    for k in $$(call numbers,$1); do hs-run-job --job $$$$k $$(options.$1); done
$(4:%=data/$1.%.hs): data/$1.%.hs: $$(call jobs,$1,%) $$(METHOD)
	$$(STEP) 'hs-merge --binary $$(filter %.hs,$$^)'
endef

# $(call helfand,DENSITY,JOBS,TIME,DT,INTERVAL). DT and INTERVAL are those of the paper.
helfand = $(eval $(call simulation,helfand-$1,$2,$3,transport,\
    --analyse 'transport=hs-helfand --interval $5' -N 500 -n $1 --fields moments --dt $4))

# $(call structure,DENSITY,TIME). Its own seed keeps it apart from the Helfand runs.
structure = $(eval $(call simulation,structure-$1,1,$2,structure,\
    --analyse structure -N 500 -n $1 --seed 2))

# $(call box,DENSITY,N,JOBS,TIME): both routes from one trajectory.
box = $(eval $(call simulation,box-$1-$2,$3,$4,transport correlation,\
    --analyse transport --analyse correlation -N $2 -n $1))

# $(call wave,N,TIME): the longest wave alone, in the dilute gas.
wave = $(eval $(call simulation,wave-$1,1,$2,correlation,\
    --analyse 'correlation=hs-corr -q --shells 1 --max-lag 60' -N $1 -n 0.144 --dt 0.5))

DENSITIES      = 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9
POLE_DENSITIES = 0.144 0.471 0.884
WAVE_SIZES     = 500 1372 2916 5324

# Long enough for errors of about 0.5% on eta, which is the slowest to get there.
$(call helfand,0.1,1,600000,0.1,40)
$(call helfand,0.2,1,400000,0.1,40)
$(call helfand,0.3,1,200000,0.1,20)
$(call helfand,0.4,1,200000,0.1,20)
$(call helfand,0.5,2,75000,0.1,20)
$(call helfand,0.6,2,40000,0.05,10)
$(call helfand,0.7,2,40000,0.05,10)
$(call helfand,0.8,4,20000,0.05,10)
$(call helfand,0.9,5,20000,0.05,10)

$(foreach n,0.1 0.2 0.3,$(call structure,$n,12000))
$(foreach n,0.4 0.5 0.6,$(call structure,$n,8000))
$(foreach n,0.7 0.8 0.9,$(call structure,$n,4000))

$(foreach N,$(WAVE_SIZES),$(call wave,$N,20000))

# The paper's boxes.
$(call box,0.144,2048,2,80000)
$(call box,0.471,500,2,80000)
$(call box,0.884,500,2,20000)
