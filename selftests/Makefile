# SPDX-License-Identifier: GPL-2.0-only
# The kselftests. "make install" puts them, with their runner, in INSTALL_PATH.

O ?= ../build/selftests
INSTALL_PATH ?= $(O)/install
# Where libsiko is built. The tests link against it there, and run with the installed one.
LIBSIKO ?= $(O)/libsiko
include ../tools/common/common.mk

COLLECTIONS := sikonetz3 sikonetz3/serial ssi common library tools gateway pc measure
PROGRAMS := $(basename $(wildcard $(addsuffix /*.c,$(COLLECTIONS)))) examples/libiio-stream
SCRIPTS := $(wildcard $(addsuffix /*.sh,$(COLLECTIONS)))
DATA := lib/lib.sh lib/ktap.sh lib/recording.sh lib/settings.sh lib/gateway.sh \
	$(wildcard tools/data/*)
OVERLAYS := $(O)/rig.dtbo $(O)/uart.dtbo $(O)/demo.dtbo

LDLIBS += -liio -lm -pthread
override CPPFLAGS += -I../tools/lib
vpath examples/%.c ../Documentation

all: $(addprefix $(O)/,$(PROGRAMS)) $(OVERLAYS)

$(O)/examples/libiio-stream: $(O)/obj/examples/libiio-stream.o
	$(link)

LIBRARY_USERS := $(addprefix $(O)/,$(filter library/%,$(PROGRAMS)) \
	measure/bench-library tools/interleavings)
$(LIBRARY_USERS): private LDLIBS += -L$(LIBSIKO) -lsiko
$(LIBRARY_USERS): | libsiko

library-tests: $(filter $(O)/library/%,$(LIBRARY_USERS))

libsiko:
	$(MAKE) -C ../tools O=$(abspath $(LIBSIKO)) library

$(O)/%: $(O)/obj/%.o $(call objects,lib/*.c)
	$(link)

$(O)/%.dtbo: rig/dts/%.dtso $(wildcard rig/dts/*.dtsi)
	@mkdir -p $(@D)
	$(CC) -E -P -nostdinc -undef -x assembler-with-cpp -o $@.dts $<
	dtc -q -I dts -O dtb -o $@ $@.dts

install: all
	mkdir -p "$(INSTALL_PATH)"
	cd $(O) && cp --parents $(PROGRAMS) "$(abspath $(INSTALL_PATH))"
	cp --parents run_kselftest.sh $(SCRIPTS) $(DATA) "$(INSTALL_PATH)"
	cp $(OVERLAYS) "$(INSTALL_PATH)"
	cat ../Documentation/ABI/testing/* >"$(INSTALL_PATH)/abi.txt"
	cp ../Documentation/real-axes.md "$(INSTALL_PATH)"

.PHONY: all library-tests libsiko install
