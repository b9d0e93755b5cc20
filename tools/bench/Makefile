# SPDX-License-Identifier: GPL-2.0

all:

.PHONY: all
