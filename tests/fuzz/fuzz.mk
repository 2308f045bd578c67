# The rules of `make fuzz`: see hs-design(7). The targets are built in a folder of their own, with
# clang, and keep there what they have learnt.

FUZZ_SECONDS ?= 600
FUZZ_TARGETS ?= stream checkpoint dump xyz flux edr
FUZZ_CC      ?= clang
FUZZ_CFLAGS  = -O1 -g -fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow \
               -fno-sanitize-recover=all -DHS_BUFFER_SIZE=1000
FUZZERS      = $(addprefix $(BUILD)/fuzz-,stream checkpoint import)
FUZZ_SUPPORT = $(addprefix $(BUILD)/obj/tests/,fuzz/harness.o fuzz/mutate.o support/bytes.o)

$(FUZZERS): $(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(FUZZ_SUPPORT) $(LIBRARY)
	$(LINK) -fsanitize=fuzzer

.PHONY: fuzz fuzz-programs fuzzers
fuzzers: $(FUZZERS)

fuzz-programs:
	$(MAKE) BUILD=$(BUILD)/fuzz CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' fuzzers
