#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Tracepoints, and other tracers on the function that we hook.  Each event is
# recorded through a filter, which checks the names and values of its fields.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

readonly HOOKED=try_to_free_mem_cgroup_pages

# expect_events EVENT...
expect_events() {
	local event

	for event; do
		wait_for traced "$event"
	done
}

test_reclaim_evict_and_refault_describe_an_eviction() {
	local range

	attach policy=wsclock "${BRISK[@]}"
	worker 8M loop,size=1M
	tell "$PID" address
	range="pid == $PID && address >= $((REPLY + MiB)) && address < $((REPLY + 8 * MiB))"
	settle "p$PID.listed && ws.wss_bytes < 2 * MiB"
	trace reclaim "pid == $BASHPID && requested > 0 && freed > 0 && delegated == 0 &&
		reason == 0 && latency_ns > 0"
	trace evict "$range && pages == 1 && age_ms >= 200 && dirty == 1 && file == 0"
	trace refault "$range && age_ms >= 200 && distance > 0"
	reclaim 4M
	sweep
	tell "$PID" verify
	expect_events reclaim evict refault
}

test_reclaim_says_why_it_was_delegated() {
	attach
	trace reclaim 'freed == 0 && delegated > 0 && reason == 1'
	puppet 4M
	reclaim 2M
	expect_events reclaim
}

test_sweep_gives_the_working_set() {
	attach "${BRISK[@]}"
	worker 8M loop,size=4M
	trace sweep "pid == $PID && wss_pages >= 1024 && wss_pages < 1100 &&
		resident_pages >= 2048 && duration_ns > 0"
	expect_events sweep
}

test_grant_thrash_suspend_resume_and_prepage_tell_of_overcommitment() {
	attach policy=wsclock load_control=1 max_suspend_ms=500
	crowd 2 10M
	trace grant "pid == $PID && grant_pages > 0 && wss_pages > 0 && resident_pages > 0 &&
		fault_rate >= 0"
	trace thrash 'thrashing == 1 && demand_pages > 3584 && available_pages <= 3584 &&
		stall_pct > 0'
	trace suspend "pid == $PID && wss_pages > 0"
	trace resume "pid == $PID && suspended_ms > 0"
	trace prepage "pid == $PID && pages > 0 && duration_ns > 0"
	# At rest, or the thrashing could begin while usage is still on its way down.
	tell_crowd stop
	limit 14M
	tell_crowd start uniform
	expect_events grant thrash suspend resume prepage
}

add_probes() {
	probe p in "$HOOKED"
	probe r out "$HOOKED"
}

both_work() {
	limit 8M
	puppet 12M
	tell "$PID" verify
	expect_our_choice
	expect_events in out
}

test_probes_placed_before_attaching_coexist() {
	add_probes
	attach policy=wsclock
	both_work
}

test_probes_placed_after_attaching_coexist() {
	attach policy=wsclock
	add_probes
	both_work
}

test_attaching_works_after_ftrace_has_refused() {
	local -r EOPNOTSUPP=95

	# shellcheck disable=SC2119
	reload_module
	override /proc/sys/kernel/ftrace_enabled 1
	outsider
	tell "$OUTSIDER" write /proc/sys/kernel/ftrace_enabled 0
	((REPLY != EOPNOTSUPP)) || skip "this kernel cannot switch ftrace off"
	expect "$REPLY == 0"
	for _ in 1 2 3; do
		refused EBUSY "$PROC/attach" "$CG"
	done
	put /proc/sys/kernel/ftrace_enabled 1
	attach policy=wsclock
	puppet 8M
	reclaim 4M
	expect_our_choice
}

run_tests "$@"
