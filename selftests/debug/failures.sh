#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each allocation that the module makes, itself or through the kernel, fails in
# turn.  Needs a kernel with fault injection whose other drivers are built in.

# shellcheck source=selftests/lib.sh
. "${0%/*}/../lib.sh"

readonly ENOMEM=12
TIME_LIMIT=$((TIME_LIMIT * 2))

# Only allocations with a module's code on the stack can fail.
aim_at_modules() {
	local injector

	for injector in /sys/kernel/debug/{failslab,fail_page_alloc}; do
		override "$injector/require-start" 0xffffffffa0000000
		override "$injector/require-end" 0xffffffffff000000
		override "$injector/ignore-gfp-wait" N
		override "$injector/verbose" 0
	done
	override "$injector/ignore-gfp-highmem" N
	override "$injector/min-order" 0
}

# fail_each CHECK COMMAND...: have a puppet do it once for each allocation that it
# makes, and call CHECK with the errno in $REPLY.
fail_each() {
	local nth left

	[ -n "${OUTSIDER-}" ] || { aim_at_modules && outsider; }
	for ((nth = 1; ; nth++)); do
		put "/proc/$OUTSIDER/fail-nth" "$nth"
		tell "$OUTSIDER" "${@:2}"
		read -r left <"/proc/$OUTSIDER/fail-nth"
		put "/proc/$OUTSIDER/fail-nth" 0
		((left == 0 || REPLY == 0)) || fail "errno $REPLY although nothing failed"
		"$1"
		((left == 0)) || break
	done
	INJECTED=$((${INJECTED-0} + nth - 1))
}

expect_some_injected() {
	note "$INJECTED allocations failed"
	expect "$INJECTED > 0"
}

loaded_wholly_or_not_at_all() {
	if ((REPLY)); then
		[[ ! -e $PROC && ! -e $DEBUGFS ]] || fail "a failed load left files"
	else
		[[ -e $PROC/attach && -e $PROC/detach && -e $PROC/last_error && -d $PROC/cgroups ]] ||
			fail "a load succeeded without its files"
		unload_module
	fi
}

attached_wholly_or_not_at_all() {
	local files=("$WS"/*)

	if ((REPLY)); then
		[[ ! -e $WS && ! -e $DEBUGFS/$ID ]] || fail "a failed attachment left files"
	else
		expect "${#files[@]} == $FILES"
		detach
	fi
}

succeeded_or_said_why() {
	((REPLY == 0 || REPLY == ENOMEM)) || fail "errno $REPLY, not ENOMEM"
}

test_loading_fails_cleanly() {
	[ -f "${WSCLOCK_KO-}" ] || skip "set WSCLOCK_KO to the module's file"
	unload_module
	fail_each loaded_wholly_or_not_at_all insmod "$WSCLOCK_KO"
	expect_some_injected
}

test_attaching_fails_cleanly() {
	local files

	attach
	files=("$WS"/*)
	FILES=${#files[@]}
	# Another attachment keeps the hook in place, which makes each round quick.
	use_cgroup "$TOP/second"
	fail_each attached_wholly_or_not_at_all write "$PROC/attach" "$CG"
	expect_some_injected
}

test_reading_and_writing_fail_cleanly() {
	local file

	attach policy=wsclock
	puppet 1M
	sweep
	for file in "$WS"/* "$DEBUGFS/$ID"/{hands,mappings,laundry}; do
		fail_each succeeded_or_said_why read "$file"
	done
	fail_each succeeded_or_said_why write "$WS/policy" adaptive
	fail_each succeeded_or_said_why write "$WS/procs" "$PID priority=5"
	expect_some_injected
}

grow_and_recover() {
	succeeded_or_said_why
	sweep
	expect "p$PID.resident_bytes >= 4 * MiB" 'ws.processes == 1'
	end_process "$PID"
	sweep
	puppet 4M
}

test_a_sweep_that_fails_is_made_good_by_the_next() {
	attach scan_ms=60000
	puppet 4M
	fail_each grow_and_recover write "$DEBUGFS/$ID/sweep" 1
	expect_some_injected
}

test_paging_survives_random_failures() {
	local injector

	aim_at_modules
	no_swap_readahead
	attach policy=adaptive load_control=1 max_suspend_ms=500 trim=1
	crowd 3 6M --writes 30
	for injector in /sys/kernel/debug/{failslab,fail_page_alloc}; do
		override "$injector/times" 1000000
		override "$injector/probability" 10
	done
	limit 12M
	# By the kernel's counters, since reading ours may fail too.
	await 'mem.workingset_refault_anon > mem.pgmajfault + 2000'
	for injector in /sys/kernel/debug/{failslab,fail_page_alloc}; do
		put "$injector/probability" 0
	done
	expect 'ws.evicted_pages > 2000 && ws.prepaged_pages > 0' \
		"$(<"$injector/times") + $(</sys/kernel/debug/failslab/times) < 2000000"
	limit max
	tell_crowd verify
}

run_tests "$@"
