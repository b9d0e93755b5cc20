# SPDX-License-Identifier: GPL-2.0
# The programs that the selftests and the benchmarks run.

O ?= $(abspath ../build)
obj := $(O)/selftests

CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -pthread -MMD -MP

workload := $(addprefix $(obj)/workload/,options.o parse.o pattern.o region.o)
puppet := $(patsubst %.c,$(obj)/%.o,$(wildcard helpers/puppet*.c))

all: $(O)/bin/wsload $(O)/bin/wspuppet $(O)/bin/wsoccupy

$(O)/bin/wsload: $(workload) $(addprefix $(obj)/workload/,stall.o wsload.o)
$(O)/bin/wspuppet: $(workload) $(puppet)
$(O)/bin/wsoccupy: $(obj)/helpers/occupy.o

# Static programs start several times sooner in an emulated machine.
$(O)/bin/%:
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -static -pthread -o $@ $^ -lm

$(obj)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(flags) $(CFLAGS) -c -o $@ $<

-include $(wildcard $(obj)/workload/*.d $(obj)/helpers/*.d)

.PHONY: all
