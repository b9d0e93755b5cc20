# SPDX-License-Identifier: GPL-2.0
# All of wssim but main(), with the module's policies, as an archive that the
# program, the unit tests and the fuzzers link.  The includer sets top and obj.

CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -MMD -MP
libs := -lcsv -ljson-c -llzma -lzstd -lz -lm

library := $(obj)/libwssim.a
sources := $(filter-out %/main.c,$(wildcard $(top)/tools/wssim/*.c $(top)/module/policy/*.c))
objects := $(sources:$(top)/%.c=$(obj)/%.o)

$(library): $(objects)
	rm -f $@
	$(AR) rcs $@ $^

$(obj)/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

define link
@mkdir -p $(@D)
$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS) $(libs)
endef

-include $(wildcard $(obj)/*/*/*.d $(obj)/*/*/*/*.d)
