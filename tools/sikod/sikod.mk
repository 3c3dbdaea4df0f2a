# SPDX-License-Identifier: GPL-2.0-only
# The gateway. It needs more libraries than the other tools, so it has targets of its own.

SYSCONFDIR ?= /etc
SIKOD_PROGRAM = $(DESTDIR)$(PREFIX)/bin/sikod
SIKOD_MAN = $(DESTDIR)$(PREFIX)/share/man/man1/sikod.1
SIKOD_UNIT = $(DESTDIR)$(UNITDIR)/sikod.service
SIKOD_CONFIG = $(DESTDIR)$(SYSCONFDIR)/sikoctl/sikod.conf

# It reaches the axes through libsiko.so, and compiles in only the helpers for text.
SIKOD_OBJECTS := $(call objects,sikod/*.c lib/pool.c \
	$(patsubst %,lib/text/%.c,lines names number quote unicode units))

sikod: $(O)/sikod

$(call objects,sikod/*.c): override CPPFLAGS += -Ilib
$(O)/obj/sikod/page.o: $(wildcard sikod/page/*)

$(O)/sikod: $(SIKOD_OBJECTS) $(O)/libsiko.so
	$(link) -lmodbus -lmosquitto -lmicrohttpd -lm -pthread

install-sikod: sikod
	install -D $(O)/sikod "$(SIKOD_PROGRAM)"
	install -D -m 644 man/sikod.1 "$(SIKOD_MAN)"
	$(call fill_in,sikod.service,$(SIKOD_UNIT))
	[ -e "$(SIKOD_CONFIG)" ] || install -D -m 644 sikod/sikod.conf "$(SIKOD_CONFIG)"

uninstall-sikod:
	rm -f "$(SIKOD_PROGRAM)" "$(SIKOD_MAN)" "$(SIKOD_UNIT)"

.PHONY: sikod install-sikod uninstall-sikod
