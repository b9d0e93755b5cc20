# SPDX-License-Identifier: GPL-2.0
# The programs that only the selftests run.

top := $(abspath ..)

all:

include $(top)/tools/lib/build.mk

# Static programs start several times sooner in an emulated machine.
libs := -static -pthread

all: $(O)/bin/wspuppet $(if $(filter x86_64-%,$(shell $(CC) -dumpmachine)),$(O)/bin/wsoccupy)

$(O)/bin/wspuppet: $(call objects,selftests/helpers/puppet*.c tools/wsload/options.c \
				  tools/wsload/stage.c) $(shared)
	$(link)

$(O)/bin/wsoccupy: $(obj)/selftests/helpers/occupy.o
	$(link)

.PHONY: all
