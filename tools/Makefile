# SPDX-License-Identifier: GPL-2.0-only

O ?= ../build/tools
PREFIX ?= /usr/local
include common/common.mk

PROGRAMS := sikoctl sikosim
PORTABLE := $(patsubst ../drivers/%.c,$(O)/obj/%.o,$(wildcard ../drivers/portable/*.c))
BINDIR = $(DESTDIR)$(PREFIX)/bin
MANDIR = $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETION = $(DESTDIR)$(PREFIX)/share/bash-completion/completions/sikoctl

vpath portable/%.c ../drivers

all: $(addprefix $(O)/,$(PROGRAMS))

include lib/library.mk python/python.mk

# sikoctl has the library compiled in, so that the one file can be copied to a board.
$(O)/sikoctl: LDLIBS += $(LIBRARY_LIBS)
$(O)/sikoctl: $(call objects,sikoctl/*.c sikoctl/*/*.c common/*.c) $(LIBRARY) $(PORTABLE)
$(O)/sikosim: $(call objects,sikosim/*.c common/*.c)

$(addprefix $(O)/,$(PROGRAMS)):
	$(link)

# Version 1.0 has another interface, moves the header, and has no macro for its number.
LIBIIO_PROBE := '\043if __has_include(<iio.h>)\n\043include <iio.h>\n\043else\n\043include <iio/iio.h>\n\043endif\n'
$(call objects,sikoctl/*.c sikoctl/*/*.c) $(LIBRARY): | libiio-version
libiio-version:
	@! printf $(LIBIIO_PROBE) | $(CC) $(CPPFLAGS) $(CFLAGS) -E - 2>/dev/null | grep -q iio_channels_mask || \
		{ echo "sikoctl needs the headers of libiio 0.x, and these are of 1.0 or later" >&2; exit 1; }

install: all
	install -D -t "$(BINDIR)" $(addprefix $(O)/,$(PROGRAMS))
	install -D -m 644 -t "$(MANDIR)" $(PROGRAMS:%=man/%.1)
	install -D -m 644 packaging/sikoctl.bash "$(COMPLETION)"

uninstall:
	rm -f $(PROGRAMS:%="$(BINDIR)/%") $(PROGRAMS:%="$(MANDIR)/%.1") "$(COMPLETION)"

# What ties the tools into the system adds itself to install and uninstall.
include packaging/install.mk packaging/overlays.mk sikod/sikod.mk

.PHONY: libiio-version all install uninstall
