# SPDX-License-Identifier: GPL-2.0
# Tests that need neither root nor the module.  Each *.c and *.sh here is a TAP
# program.  ONLY=NAME runs those with NAME in their names.

top := $(abspath ../..)
O ?= $(top)/build
obj := $(O)/wssim

programs := $(patsubst %.c,$(O)/unit/%,$(wildcard *$(ONLY)*.c))
scripts := $(abspath $(wildcard *$(ONLY)*.sh))

all: $(programs)

include $(top)/tools/wssim/library.mk

$(programs): $(O)/unit/%: $(obj)/selftests/unit/%.o $(library)
	$(link)

check: $(programs)
	@./run $(programs) $(scripts)

.PHONY: all check
