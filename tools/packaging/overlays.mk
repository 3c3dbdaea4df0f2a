# SPDX-License-Identifier: GPL-2.0-only
# The overlays for a Raspberry Pi's config.txt. tools/Makefile includes this.

DTC ?= dtc
OVERLAYS := $(O)/overlays/siko-bus.dtbo $(O)/overlays/siko-ssi.dtbo
OVERLAYDIR = $(DESTDIR)$(PREFIX)/share/siko-linux/overlays

overlays: $(OVERLAYS)

# dtc does not know the firmware's __dormant__ and __overrides__, and would warn of each.
$(O)/overlays/%.dtbo: ../dt-bindings/overlays/raspberry-pi/%.dtso
	@mkdir -p $(@D)
	$(DTC) -q -@ -I dts -O dtb -o $@ $<

install: install-overlays
uninstall: uninstall-overlays

ifeq ($(shell command -v $(DTC)),)
install-overlays:
	@echo "There is no $(DTC), so the overlays for a Raspberry Pi are not installed." >&2
else
install-overlays: overlays
	install -D -m 644 -t "$(OVERLAYDIR)" $(OVERLAYS)
	install packaging/copy-overlays "$(OVERLAYDIR)"
	"$(OVERLAYDIR)/copy-overlays" install "$(DESTDIR)"
endif

uninstall-overlays:
	[ ! -d "$(OVERLAYDIR)" ] || "$(OVERLAYDIR)/copy-overlays" remove "$(DESTDIR)"
	rm -rf "$(OVERLAYDIR)"

.PHONY: overlays install-overlays uninstall-overlays
