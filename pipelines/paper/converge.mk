# `make converge`: the poles of several boxes, pooled, against the Helfand values.

include rules/common.mk

LIMITS  = $(POLE_DENSITIES:%=data/limits-%.tsv)
HELFAND = $(POLE_DENSITIES:%=data/transport-%.tsv)
$(eval $(call report,converge.html,$(LIMITS) $(HELFAND),routes))

# $(call density,DENSITY,BOXES). The error of a Helfand value falls with the time of the run, and not
# with N. So the second box gives it: larger than the paper's, and run for longer than the rest.
define density
data/transport-$1.tsv: $(2:=.transport.hs)
	$$(STEP) 'hs-helfand $$^'
data/limits-$1.tsv: $(word 2,$2).transport.hs $(2:=.poles.tsv)
	$$(STEP) 'hs-extrap --compare $$^'
endef
$(foreach n,$(POLE_DENSITIES),$(eval $(call density,$n,$(sizes.$n:%=data/box-$n-%))))

routes.%: $(LIMITS)
	$(STEP) 'hs-plot --split --x q $^ -o $@'
