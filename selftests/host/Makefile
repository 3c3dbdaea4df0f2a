# SPDX-License-Identifier: GPL-2.0-only
# Each *.c here is a test, and each fuzz/*.c a fuzzer. They run on the host with sanitizers,
# and take what they need from an archive of the product's own sources.
# Each bench/*.c is a benchmark, and is linked with the library as "make tools" has built it.

O ?= ../../build/host
CFLAGS := -O1 -g -Werror -Wno-bool-operation -fsanitize=address,undefined -fno-sanitize-recover=all
include ../../tools/common/common.mk

PRODUCT := $(filter-out %/main.c,$(wildcard $(addprefix $(top)/,tools/sikoctl/*.c \
	tools/sikoctl/*/*.c tools/lib/*.c tools/lib/*/*.c tools/sikosim/*.c tools/sikod/config*.c \
	tools/common/*.c drivers/portable/*.c)))
TESTS := $(addprefix $(O)/,$(basename $(wildcard *.c)))
FUZZERS := $(addprefix $(O)/,$(basename $(wildcard fuzz/*.c)))
BENCHES := $(addprefix $(O)/,$(basename $(wildcard bench/*.c)))
LDLIBS += -liio -lm -pthread

all: tests fuzzers
tests: $(TESTS)
fuzzers: $(FUZZERS)
benches: $(BENCHES)

$(filter-out %/growth,$(TESTS)): $(O)/%: $(O)/plain/selftests/host/%.o \
	$(O)/plain/selftests/lib/harness.o $(O)/plain/product.a
	$(link)

$(O)/library-text: LDFLAGS += -Wl,--wrap=calloc

# The test growth counts each branch that this code takes.
COUNTED := $(wildcard $(addprefix $(top)/tools/,lib/text/*.c lib/settings/match.c \
	lib/port/stored-ports.c sikoctl/port/bus-file.c sikoctl/port/sensor-text.c))
$(COUNTED:$(top)/%.c=$(O)/counted/%.o): $(O)/counted/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -fsanitize-coverage=trace-pc -MMD -MP -c -o $@ $<

$(O)/growth: $(O)/plain/selftests/host/growth.o $(O)/plain/selftests/lib/harness.o \
	$(COUNTED:$(top)/%.c=$(O)/counted/%.o) $(O)/plain/product.a
	$(link)

$(FUZZERS): $(O)/%: $(O)/covered/selftests/host/%.o $(O)/covered/product.a
	$(link) -fsanitize=fuzzer

LIBRARY = $(wildcard $(addprefix $(O)/../tools/obj/,lib/*.o lib/*/*.o common/*.o portable/*.o))
$(BENCHES): $(O)/%: %.c ../lib/harness.c $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(filter-out -fsanitize=%,$(CFLAGS)) -o $@ $^ $(LDLIBS)

# Only the fuzzers need clang, which is long to install.
$(O)/fuzz/% $(O)/covered/%: CC := clang

$(O)/plain/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(O)/covered/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

$(O)/%/product.a: $(addprefix $(O)/%/,$(PRODUCT:$(top)/%.c=%.o))
	rm -f $@
	$(AR) qcs $@ $^

-include $(shell find $(O) -name '*.d' 2>/dev/null)

.PHONY: all tests fuzzers benches
