# SPDX-License-Identifier: LGPL-2.1-or-later
# libsiko, with its header and its pkg-config file. tools/Makefile includes this.

LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

SONAME := libsiko.so.1
# All of these, and the headers that they include, must be under the LGPL.
LIBRARY := $(call objects,lib/*.c lib/*/*.c common/atomic-file.c) \
	$(patsubst %,$(O)/obj/portable/%.o,arithmetic calibration correction fault)
LIBRARY_LIBS := -liio -lm -pthread

all: library
library: $(O)/libsiko.so

$(LIBRARY): override CFLAGS += -fPIC -pthread
$(LIBRARY): lib/library.mk

# It is never unloaded, because a thread whose read has timed out may outlive dlclose().
$(O)/$(SONAME): $(LIBRARY) lib/libsiko.map
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),--version-script,lib/libsiko.map \
		-Wl,--no-undefined,-z,nodelete -o $@ $(LIBRARY) $(LDLIBS) $(LIBRARY_LIBS)

$(O)/libsiko.so: $(O)/$(SONAME)
	ln -sf $(SONAME) $@

install: install-library
uninstall: uninstall-library

# The loader finds a library in /usr/local/lib only through its cache, which only root can renew.
renew_loader_cache = $(if $(DESTDIR),,[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig)

install-library: library
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(O)/$(SONAME)
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libsiko.so"
	install -D -m 644 -t "$(DESTDIR)$(INCLUDEDIR)" lib/siko.h
	sed 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|' \
		lib/siko.pc.in | install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/siko.pc"
	$(renew_loader_cache)

uninstall-library:
	rm -f $(patsubst %,"$(DESTDIR)$(LIBDIR)/%",$(SONAME) libsiko.so pkgconfig/siko.pc) \
		"$(DESTDIR)$(INCLUDEDIR)/siko.h"
	$(renew_loader_cache)

.PHONY: library install-library uninstall-library
