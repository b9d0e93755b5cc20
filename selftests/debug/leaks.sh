#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Whatever the tests before this one did, the module gave back.

# shellcheck source=selftests/lib.sh
. "${0%/*}/../lib.sh"

test_kmemleak_finds_nothing() {
	attach policy=adaptive
	limit 8M
	run_load --size 12M loop,passes=1
	expect_no_leak
}

run_tests "$@"
