# SPDX-License-Identifier: GPL-2.0
# The programs that only the benchmarks run, and a test of the report.

O ?= $(abspath ../../build)
workload := ../../selftests/workload

CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -I$(workload) -static -pthread

all: $(addprefix $(O)/bin/,wsask wsdrop wshold wsrefs)

$(O)/bin/wshold: $(workload)/region.c

$(O)/bin/%: helpers/%.c $(workload)/parse.c $(wildcard $(workload)/*.h)
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)

check:
	@./check

.PHONY: all check
