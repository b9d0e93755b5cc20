#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What counts as prepaged has really been fetched.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# swap_out [OPTION...]: $VICTIM is suspended and mostly absent; nothing is prepaged yet.
swap_out() {
	start_runner prepage=0
	worker 10M uniform "$@"
	await_parked "$PID"
	await "p$VICTIM.resident_bytes < 3 * MiB"
}

# resume: with room for everyone.
resume() {
	configure prepage=1
	limit max
	await "ws.suspended == 0 && !p$VICTIM.is_loading"
	sweep
}

# Freezing ends a suspension, and the next begins unless the process seems idle first.
suspend_while_frozen() {
	local before

	get before ws.suspensions
	put "$CG/ice/cgroup.freeze" 1
	await "p$VICTIM.is_idle || ws.suspensions > $before"
	! holds "p$VICTIM.is_suspended" || return 0
	put "$CG/ice/cgroup.freeze" 0
	await_parked "$VICTIM"
	return 1
}

test_a_plan_that_no_thread_takes_up_counts_for_nothing() {
	swap_out
	mkdir "$CG/ice"
	put "$CG/ice/cgroup.procs" "$VICTIM"
	wait_for suspend_while_frozen
	resume
	expect 'ws.prepaged_pages == 0' 'ws.prepaged_wasted == 0'
	put "$CG/ice/cgroup.freeze" 0
	tell "$VICTIM" verify
}

test_a_file_is_fetched_past_the_size_of_one_request() {
	local device

	device=$(findmnt -no MAJ:MIN -T "$SCRATCH")
	device=/sys/dev/block/${device// /}/queue
	# On 6.12 setting the second puts the first back.
	override "$device/read_ahead_kb" 16
	override "$device/max_sectors_kb" 16
	put "$device/read_ahead_kb" 16
	swap_out --file "$SCRATCH"
	# What is left of it would break the file into short runs.
	reclaim 2M
	# It touches nothing more, so whatever is in memory afterwards was fetched.
	send "$VICTIM" stop
	resume
	receive "$VICTIM"
	expect 'ws.prepaged_pages * PAGE > 4 * MiB'
	expect_answer "$VICTIM" 'incore 0 10M' '>= ws.prepaged_pages * PAGE - 256 * KiB'
}

run_tests "$@"
