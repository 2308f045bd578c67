# `make converge`: the poles and the zero-frequency coefficients of several boxes, pooled, against
# the Helfand values of an infinite box.

include rules/common.mk

TABLES = $(foreach table,limits memory infinite transport,$(POLE_DENSITIES:%=data/$(table)-%.tsv))
$(eval $(call report,converge.html,$(TABLES),routes poles size))

# $(call small,DENSITY,N,JOBS,TIME) is for the Helfand route alone, whose error falls with the time
# of a run and not with N. $(call large,...) feeds all routes from one trajectory.
fluid = $(eval $(call simulation,fluid-$1-$2,$3,$4,transport $5,--analyse transport $6 -N $2 -n $1))
small = $(call fluid,$1,$2,$3,$4)$(eval boxes.$1 += data/fluid-$1-$2)
large = $(call fluid,$1,$2,$3,$4,modes,--analyse 'modes=hs-corr -q --energy') \
        $(eval boxes.$1 += data/fluid-$1-$2)$(eval waves.$1 += data/fluid-$1-$2)

$(call small,0.144,108,1,1000000)
$(call large,0.144,500,2,200000)
$(call large,0.144,4000,4,50000)
$(call large,0.144,16384,4,20000)
$(call large,0.144,55296,6,12000)

$(call small,0.471,108,1,300000)
$(call large,0.471,500,3,60000)
$(call large,0.471,4000,4,20000)

$(call small,0.884,256,1,60000)
$(call large,0.884,500,3,15000)
$(call large,0.884,4000,3,4000)

data/%.spectra.hs: data/%.modes.hs
	$(STEP) 'hs-fft --binary $<'

data/%.memory.tsv: data/%.spectra.hs
	$(STEP) 'hs-memory $<'

define density
data/transport-$1.tsv: $(boxes.$1:=.transport.hs)
	$$(STEP) 'hs-helfand $$^'
data/infinite-$1.tsv: data/transport-$1.tsv
	$$(STEP) 'hs-extrap --size $$^'
data/limits-$1.tsv: data/infinite-$1.tsv $(waves.$1:=.poles.tsv)
	$$(STEP) 'hs-extrap --compare $$^'
data/memory-$1.tsv: data/infinite-$1.tsv $(waves.$1:=.memory.tsv)
	$$(STEP) 'hs-extrap --compare $$^'
endef
$(foreach n,$(POLE_DENSITIES),$(eval $(call density,$n)))

routes.%: $(POLE_DENSITIES:%=data/memory-%.tsv)
	$(STEP) 'hs-plot --split --x q $^ -o $@'
poles.%: $(POLE_DENSITIES:%=data/limits-%.tsv)
	$(STEP) 'hs-plot --split --x q $^ -o $@'
size.%: $(POLE_DENSITIES:%=data/infinite-%.tsv)
	$(STEP) 'hs-plot --split --y eta,zeta,kappa,D $^ -o $@'
