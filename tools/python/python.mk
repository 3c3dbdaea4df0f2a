# SPDX-License-Identifier: LGPL-2.1-or-later
# The Python module. tools/Makefile includes this.

# Where this machine's Python looks below PREFIX, or else where Debian's would
python_path = $(shell python3 -c 'import site; print(*site.getsitepackages())' 2>/dev/null)
PYTHONDIR ?= $(firstword $(filter $(PREFIX)/lib%,$(python_path)) $(PREFIX)/lib/python3/dist-packages)

install: install-python
uninstall: uninstall-python

install-python:
	install -D -m 644 -t "$(DESTDIR)$(PYTHONDIR)/siko" python/siko/*.py python/siko/py.typed

uninstall-python:
	rm -rf "$(DESTDIR)$(PYTHONDIR)/siko"

.PHONY: install-python uninstall-python
