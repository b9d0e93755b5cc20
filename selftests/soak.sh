#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A minute of the soak test.

exec "${0%/*}/soak" 60 1
