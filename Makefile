# SPDX-License-Identifier: GPL-2.0-only
# Plain make builds the modules. It honours KDIR, ARCH and CROSS_COMPILE.

KDIR ?= /lib/modules/$(shell uname -r)/build
VERSION := $(file < VERSION)
DKMS_SOURCE = $(DESTDIR)/usr/src/siko-linux-$(VERSION)
# The emulated board's kernel, for demo, shell, soak, bench and a single TEST
KERNEL ?= arm64-6.12
# Only the command line sets it, not the environment.
TEST :=
RIG := selftests/rig
# Where demo-web listens, on 127.0.0.1
HTTP_PORT := 8080
MODBUS_PORT := 1502

# Targets share objects, so two at once would write the same files. Each still uses all jobs.
.NOTPARALLEL:

modules: check-kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

modules_install: check-kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR) $(if $(DESTDIR),INSTALL_MOD_PATH=$(DESTDIR)) modules_install

check-kdir:
	@test -e $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }

dkms_install:
	install -d $(DKMS_SOURCE)
	find Kbuild drivers \( -name '*.[ch]' -o -name 'Makefile*' -o -name Kbuild \) \
		! -name '*.mod.c' -exec install -D -m 644 {} $(DKMS_SOURCE)/{} \;
	sed 's/@VERSION@/$(VERSION)/' tools/packaging/dkms.conf.in >$(DKMS_SOURCE)/dkms.conf
	$(if $(DESTDIR),,dkms install siko-linux/$(VERSION))

dkms_uninstall:
	$(if $(DESTDIR),,dkms remove --all siko-linux/$(VERSION))
	rm -r $(DKMS_SOURCE)

tools:
	$(MAKE) -C tools

install uninstall sikod install-sikod uninstall-sikod:
	$(MAKE) -C tools $@

deb:
	@tools/packaging/build-deb.sh

kselftest-install: check-kdir
	$(MAKE) -C $(KDIR) M=$(CURDIR)/$(RIG)/module modules
	$(MAKE) -C selftests install
	cp $(RIG)/module/siko-rig.ko $(or $(INSTALL_PATH),build/selftests/install)

demo:
	@$(RIG)/image.sh $(KERNEL)
	@echo "==> Booting the emulated board" >&2
	@RIG_TIMEOUT=300 $(RIG)/boot.sh $(KERNEL) serial rig-demo </dev/null

shell:
	@$(RIG)/image.sh $(KERNEL)
	@RIG_SIGNALS=off $(RIG)/boot.sh $(KERNEL) live rig-demo shell

guide:
	@$(RIG)/guide/board.sh "$(NAME)"

demo-web:
	@$(RIG)/demo-web.sh $(KERNEL) $(HTTP_PORT) $(MODBUS_PORT)

test:
	@KERNEL=$(KERNEL) $(RIG)/run.sh $(JOBS) $(foreach name,$(TEST),$(name)/)

test-all:
	@$(RIG)/run.sh rest first

lint soak bench fuzz:
	@KERNEL=$(KERNEL) $(RIG)/run.sh $@

clean:
	rm -rf build
	if test -e $(KDIR)/Makefile; then $(MAKE) -C $(KDIR) M=$(CURDIR) clean; fi

.PHONY: modules modules_install check-kdir dkms_install dkms_uninstall tools install uninstall \
	sikod install-sikod uninstall-sikod deb kselftest-install demo shell guide demo-web test \
	test-all lint soak bench fuzz clean
