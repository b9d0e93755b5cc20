# SPDX-License-Identifier: GPL-2.0
# The simulator.  Its tests are in selftests/unit.

top := $(abspath ../..)
O ?= $(top)/build
obj := $(O)/wssim

all: $(O)/bin/wssim

include library.mk

$(O)/bin/wssim: $(obj)/tools/wssim/main.o $(library)
	$(link)

.PHONY: all
