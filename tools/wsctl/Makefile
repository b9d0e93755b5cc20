# SPDX-License-Identifier: GPL-2.0
# wsctl.  "check" needs neither root nor the module; ONLY=NAME runs the files
# with NAME in their names.

top := $(abspath ../..)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system

all:

include ../lib/build.mk

libraries := json-c ncursesw libsystemd
libs := $(shell $(pkg_config) --libs $(libraries))
$(obj)/tools/wsctl/%.o: flags += -Wunused-parameter $(shell $(pkg_config) --cflags $(libraries))

all: $(O)/bin/wsctl

$(O)/bin/wsctl: $(call objects,tools/wsctl/*.c) $(shared)
	$(link)

# Installing Prometheus would start a server, so promtool is only unpacked.
# From Debian 13 it has a package of its own.
$(obj)/promtool:
	@mkdir -p $(@D)
	cd $(@D) && { apt-get -qq download promtool 2>/dev/null || apt-get -qq download prometheus; } && \
		dpkg-deb --fsys-tarfile prom*.deb | tar -x --strip-components=3 \
		./usr/bin/promtool && rm prom*.deb

check: all $(if $(shell command -v promtool),,$(obj)/promtool)
	@O="$(O)" PATH="$(O)/bin:$$PATH:$(obj)" ../lib/run-tests \
		$(wildcard tests/*$(ONLY)*.sh)

install: all
	install -D $(O)/bin/wsctl "$(DESTDIR)$(BINDIR)/wsctl"
	install -D -m 644 wsctl.1 "$(DESTDIR)$(DATADIR)/man/man1/wsctl.1"
	install -D -m 644 completion.bash \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions/wsctl"
	sed 's|@BINDIR@|$(BINDIR)|' wsclock.service.in >$(obj)/wsclock.service
	install -D -m 644 $(obj)/wsclock.service "$(DESTDIR)$(UNITDIR)/wsclock.service"
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/wsclock" alerts.yml
	install -D -t "$(DESTDIR)$(DATADIR)/wsclock/bpftrace" ../bpftrace/*.bt

.PHONY: all check install
