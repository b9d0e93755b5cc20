# SPDX-License-Identifier: GPL-2.0
# How every program is built.  The includer sets top, names its goal first, and
# gives each program its objects, then $(shared), then the recipe $(link).

O ?= $(top)/build
obj := $(O)/obj

CFLAGS ?= -O2 -g
flags := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra -Wno-unused-parameter -MMD -MP

# Headers and libraries that tools/packaging/setup could not install are unpacked here.
layer := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/wsclock/layer/usr
layer_libs := $(layer)/lib/$(shell $(CC) -print-multiarch)
flags += -idirafter "$(layer)/include"
pkg_config := PKG_CONFIG_PATH="$$PKG_CONFIG_PATH:$(layer_libs)/pkgconfig" pkg-config

# $(call objects,PATTERN...): those of the sources that match, below the top.
objects = $(patsubst $(top)/%.c,$(obj)/%.o,$(wildcard $(addprefix $(top)/,$(1))))

shared := $(obj)/libshared.a

$(shared): $(call objects,tools/lib/*.c)

$(obj)/%.a:
	rm -f $@
	$(AR) rcs $@ $^

$(obj)/%.o: $(top)/%.c
	@mkdir -p $(@D)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

define link
@mkdir -p $(@D)
$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -L"$(layer_libs)" $(LDLIBS) $(libs) -lm
endef

-include $(shell find $(obj) -name '*.d' 2>/dev/null)
