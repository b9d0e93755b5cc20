#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Load control keeps the promises of memory.min and memory.low.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# service CGROUP: first in line for suspension, as $SERVICE, beside two hogs.
service() {
	CG=$1 worker 4M uniform
	SERVICE=$PID
	configure "procs=$SERVICE priority=1"
	child_cgroup hogs
	CG=$CG/hogs crowd 2 8M
}

take_turns() {
	attach policy=wsclock allocation=equal load_control=1 max_suspend_ms=500
	child_cgroup safe
}

expect_spared() {
	trace suspend "pid == $SERVICE"
	limit 16M
	await 'ws.suspensions >= 6'
	! traced suspend || fail "it was suspended"
}

test_memory_min_keeps_a_process_running() {
	take_turns
	put "$CG/safe/memory.min" 6M
	service "$CG/safe"
	expect_spared
}

test_memory_low_further_up_keeps_a_process_running() {
	take_turns
	put "$CG/safe/memory.low" 6M
	CG=$CG/safe child_cgroup inner
	service "$CG/safe/inner"
	expect_spared
}

test_idle_pages_beyond_the_protection_do_not_end_it() {
	take_turns
	put "$CG/safe/memory.min" 6M
	CG=$CG/safe puppet 4M
	await "p$PID.is_idle"
	service "$CG/safe"
	expect_spared
}

# park_below PROTECTION: leaves $VICTIM, which needs 10 MiB, suspended in $CG/safe.
park_below() {
	child_cgroup runner
	child_cgroup safe
	attach policy=wsclock allocation=equal load_control=1 max_suspend_ms=60000 prepage=0
	stretch_tau
	CG=$CG/runner worker 10M uniform
	RUNNER=$PID
	configure "procs=$RUNNER priority=1000"
	put "$CG/safe/memory.low" "$1"
	CG=$CG/safe worker 10M uniform
	await_parked "$PID"
}

test_protection_ends_a_suspension() {
	park_below 0
	put "$CG/safe/memory.low" 11M
	sweep
	expect "!p$VICTIM.is_suspended"
}

test_too_little_protection_does_not_spare_a_process() {
	park_below 1M
	await "p$VICTIM.is_suspended && p$VICTIM.resident_bytes < 4 * MiB"
}

test_a_cgroup_is_protected_only_from_a_limit_above_it() {
	put "$CG/memory.low" 64M
	park_below 0
	put "$TOP/memory.max" 12M
	limit max
	sweep
	sweep
	expect 'ws.suspended == 0' 'ws.available_bytes <= 12 * MiB'
}

test_protected_memory_is_not_available_to_the_others() {
	attach
	limit 32M
	child_cgroup safe
	CG=$CG/safe puppet 12M
	await "p$PID.is_idle"
	settle_near ws.available_bytes '32 * MiB' 5
	put "$CG/safe/memory.min" 8M
	settle_near ws.available_bytes '24 * MiB' 5
	# Only as far as it is used.
	put "$CG/safe/memory.min" 28M
	settle_near ws.available_bytes '20 * MiB' 5
}

run_tests "$@"
