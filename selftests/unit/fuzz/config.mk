# SPDX-License-Identifier: GPL-2.0
# The parts of wsctl that read its configuration file.

$(O)/unit/fuzz/config: $(patsubst %,$(obj)/tools/wsctl/%.o,config data settings text units util)
# Without wssim's library, which has functions of the same names.
$(O)/unit/fuzz/config: link = mkdir -p $(@D) && \
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) -ljson-c
