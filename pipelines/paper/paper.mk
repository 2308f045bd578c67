# `make paper`: the tables and figures of Mabillard and Gaspard, arXiv:2305.06287. paper.html says
# what each shows.

include rules/common.mk

TABLES  = $(patsubst %,table-%.tsv,1 1b 1c 2 2b 2c 3 3b 4 4b 4c 5 5b 6 6b 7 7b)
FIGURES = $(addprefix figure-,1 2 3 3b 4 5 6 7 8 9 9b 10 10b 11 11b)
$(eval $(call report,paper.html,$(TABLES),$(FIGURES)))

COMPARE = awk -f rules/results.awk -f rules/compare.awk
$(TABLES): rules/results.awk rules/compare.awk

# $(call table,NUMBER,PUBLISHED,OURS,NAMES,OPTIONS)
define table
table-$1.tsv: rules/published/$2.tsv $3
	$$(STEP) '$(strip $(COMPARE) -v names="$4" $5 rules/published/$2.tsv $3)'
endef

# Against density

HELFAND = $(DENSITIES:%=data/helfand-%.transport.hs)
MODELS  = virial pade py

data/transport.tsv: $(HELFAND)
	$(STEP) 'hs-helfand $^'

data/paper-transport.tsv: $(HELFAND)
	$(STEP) 'hs-helfand --method paper $^'

data/thermodynamics.tsv: data/transport.tsv
	$(STEP) 'hs-eos $<'

$(MODELS:%=data/%.tsv): data/%.tsv: $(METHOD)
	$(STEP) 'hs-eos --model $* --density 0.1:0.9:0.1'

$(MODELS:%=data/%-curve.tsv): data/%-curve.tsv: $(METHOD)
	$(STEP) 'hs-eos --model $* --density 0.01:0.93:0.01'

data/%.limits.tsv: data/%.structure.hs
	$(STEP) 'hs-extrap $<'

data/percus-yevick-%.tsv: $(METHOD)
	$(STEP) 'hs-eos --structure --density $* --q 0:34:0.04'

$(eval $(call table,1,pressure,data/transport.tsv,p))
$(eval $(call table,1b,pressure,data/virial.tsv,p,-v suffix=_virial))
$(eval $(call table,1c,pressure,data/pade.tsv,p,-v suffix=_pade))
$(eval $(call table,2,thermodynamics,data/thermodynamics.tsv,c_s c_p gamma chi_T))
$(eval $(call table,2b,thermodynamics,data/virial.tsv,c_s c_p gamma chi_T,-v suffix=_virial))
$(eval $(call table,2c,thermodynamics,data/pade.tsv,c_s c_p gamma chi_T,-v suffix=_pade))
$(eval $(call table,3,compressibility,$(DENSITIES:%=data/structure-%.limits.tsv),S0 chi_T))
$(eval $(call table,3b,compressibility,data/py.tsv,S0 chi_T,-v suffix=_py))
$(eval $(call table,4,transport,data/transport.tsv,eta zeta eta_l kappa))
$(eval $(call table,4b,transport,data/paper-transport.tsv,eta zeta eta_l kappa))
$(eval $(call table,4c,transport,data/virial.tsv,eta zeta eta_l kappa,-v suffix=_enskog))

figure-2.%: data/thermodynamics.tsv data/virial-curve.tsv data/pade-curve.tsv
	$(STEP) 'hs-plot --y p,c_s,c_p,gamma $^ -o $@'

STRUCTURE = $(DENSITIES:%=data/structure-%.structure.hs) $(DENSITIES:%=data/percus-yevick-%.tsv)

figure-3.%: $(STRUCTURE)
	$(STEP) 'hs-plot --y S --split $^ -o $@'

figure-3b.%: $(STRUCTURE)
	$(STEP) 'hs-plot --y S0 --log-y $^ -o $@'

figure-4.%: data/transport.tsv data/virial-curve.tsv
	$(STEP) 'hs-plot --y eta,zeta,eta_l,kappa $^ -o $@'

# Correlations and poles

data/%.paper-poles.tsv: data/%.spectra.hs
	$(STEP) 'hs-polefit --method paper $<'

data/%.limits.tsv: data/%.poles.tsv data/%.transport.hs
	$(STEP) 'hs-extrap --compare $(word 2,$^) $<'

data/%.paper-limits.tsv: data/%.paper-poles.tsv data/%.transport.hs
	$(STEP) 'hs-extrap --method paper --compare $(word 2,$^) $<'

# Fine in time and in frequency, for smooth lines.
grid.box-0.144-2048 = --dt 0.2 --max-lag 800
grid.box-0.471-500  = --dt 0.04 --max-lag 200
grid.box-0.884-500  = --dt 0.01 --max-lag 60

data/%.exact.correlation.hs: data/%.transport.hs
	$(STEP) 'hs-hydro --binary --shells 1 $(grid.$*) $<'

data/%.small-q.correlation.hs: data/%.transport.hs
	$(STEP) 'hs-hydro --binary --shells 1 $(grid.$*) --form small-q $<'

data/wave-%.theory.tsv: data/box-0.144-2048.transport.hs
	$(STEP) 'hs-hydro -N $* --shells 1 --form small-q --dt 0.1 --max-lag 60 $<'

# $(call poles,DENSITY,BOX,TABLE,FIGURE OF THE CORRELATIONS,FIGURE OF THE LIMITS)
define poles
$(call table,$3,poles,$2.poles.tsv $2.limits.tsv,c_s Gamma D_T eta,-v density=$1)
$(call table,$3b,poles,$2.paper-poles.tsv $2.paper-limits.tsv,c_s Gamma D_T eta,-v density=$1)
figure-$4.%: $(foreach kind,correlation spectra,$2.$(kind).hs $2.exact.$(kind).hs $2.small-q.$(kind).hs)
	$$(STEP) 'hs-plot --shells 1 $$^ -o $$@'
figure-$5.%: $2.limits.tsv
	$$(STEP) 'hs-plot $$^ -o $$@'
figure-$5b.%: $2.paper-limits.tsv
	$$(STEP) 'hs-plot $$^ -o $$@'
endef

$(eval $(call poles,0.144,data/box-0.144-2048,5,5,9))
$(eval $(call poles,0.471,data/box-0.471-500,6,6,10))
$(eval $(call poles,0.884,data/box-0.884-500,7,7,11))

figure-1.%: data/box-0.471-500.poles.tsv
	$(STEP) 'hs-plot --y S,Jt,S_poles,Jt_poles $^ -o $@'

figure-8.%: $(WAVE_SIZES:%=data/wave-%.correlation.hs) $(WAVE_SIZES:%=data/wave-%.theory.tsv)
	$(STEP) 'hs-plot --y F $^ -o $@'
