#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Lockdown cannot be lowered, and stops unsigned modules from loading, so this
# runs after every other test.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

test_procfs_works_under_lockdown() {
	local security=/sys/kernel/security

	need_disposable_machine
	[ -e "$security/lockdown" ] || mount -t securityfs securityfs "$security"
	[ -e "$security/lockdown" ] || skip "this kernel has no lockdown"
	[[ $(<"$security/lockdown") != *'[none]'* ]] || put "$security/lockdown" integrity

	attach policy=adaptive allocation=equal tau_ms=500 trim=1 load_control=1
	limit 8M
	puppet 12M
	configure "procs=$PID priority=5"
	expect "p$PID.priority == 5"
	tell "$PID" verify
	expect_our_choice
	cat "$WS"/* >/dev/null
	detach
}

run_tests "$@"
