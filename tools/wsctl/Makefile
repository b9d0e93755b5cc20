# SPDX-License-Identifier: GPL-2.0
# wsctl.  "check" needs neither root nor the module; ONLY=NAME runs the files
# with NAME in their names.

O ?= $(abspath ../../build)
obj := $(O)/wsctl

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system

libraries := json-c ncursesw libsystemd
CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -MMD -MP -I../wssim \
	 $(shell pkg-config --cflags $(libraries))

vpath recording.c ../wssim
objects := $(patsubst %.c,$(obj)/%.o,$(wildcard *.c) recording.c)

all: $(O)/bin/wsctl

$(O)/bin/wsctl: $(objects)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell pkg-config --libs $(libraries)) -lm

$(obj)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# Installing Prometheus would start a server, so promtool is only unpacked.
$(obj)/promtool:
	@mkdir -p $(@D)
	cd $(@D) && apt-get -qq download prometheus && \
		dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x --strip-components=3 \
		./usr/bin/promtool && rm prometheus_*.deb

check: all $(if $(shell command -v promtool),,$(obj)/promtool)
	@O="$(O)" PATH="$(O)/bin:$$PATH:$(obj)" ../../selftests/unit/run \
		$(wildcard tests/*$(ONLY)*.sh)

install: all
	install -D $(O)/bin/wsctl "$(DESTDIR)$(BINDIR)/wsctl"
	install -D -m 644 wsctl.1 "$(DESTDIR)$(DATADIR)/man/man1/wsctl.1"
	install -D -m 644 completion.bash \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions/wsctl"
	sed 's|@BINDIR@|$(BINDIR)|' wsclock.service.in >$(obj)/wsclock.service
	install -D -m 644 $(obj)/wsclock.service "$(DESTDIR)$(UNITDIR)/wsclock.service"
	install -D -t "$(DESTDIR)$(DATADIR)/wsclock/bpftrace" ../bpftrace/*.bt

-include $(objects:.o=.d)

.PHONY: all check install
