# SPDX-License-Identifier: GPL-2.0-only

O ?= ../build/tools
include common/common.mk

PROGRAMS := sikosim $(if $(wildcard sikoctl/*.c),sikoctl)

all: $(addprefix $(O)/,$(PROGRAMS))

$(O)/sikoctl: LDLIBS += -liio -lm
$(O)/sikoctl: $(call objects,sikoctl/*.c common/*.c)
$(O)/sikosim: $(call objects,sikosim/*.c common/*.c)

$(addprefix $(O)/,$(PROGRAMS)):
	$(link)

install: all
	install -D -t $(DESTDIR)$(PREFIX)/bin $(addprefix $(O)/,$(PROGRAMS))

.PHONY: all install
