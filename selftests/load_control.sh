#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Taking turns: who is suspended, for how long, and prepaging.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# overcommit [KEY=VALUE...]: four processes, of which two fit.
overcommit() {
	attach policy=adaptive load_control=1 "$@"
	crowd 4 8M
	limit 20M
}

all_have_waited_and_run() {
	local pid

	for pid in "${CROWD[@]}"; do
		if holds "p$pid.is_suspended"; then
			WAITED[pid]=1
		elif [ -n "${WAITED[pid]-}" ]; then
			RESUMED[pid]=1
		fi
	done
	((${#RESUMED[@]} == ${#CROWD[@]}))
}

test_everyone_takes_turns() {
	overcommit
	WAITED=() RESUMED=()
	wait_for all_have_waited_and_run
	await 'ws.suspensions >= 4 && ws.suspended < 4 && ws.turn_ms > 0'
	limit max
	tell_crowd verify
}

test_load_control_works_under_the_kernels_policy() {
	overcommit policy=kernel
	await 'ws.suspensions >= 3'
	limit max
	tell_crowd verify
}

test_a_suspended_process_uses_no_cpu_and_leaves_memory() {
	local before

	park_one
	await "p$VICTIM.resident_bytes < 4 * MiB && p$RUNNER.resident_bytes >= 10 * MiB"
	get before "p$VICTIM.cpu_ms"
	await_cpu "$RUNNER" 300
	expect "p$VICTIM.is_suspended" "p$VICTIM.cpu_ms - $before <= 20" 'ws.suspended == 1'
}

# waited_out LIMIT_MS: has the victim waited for half of it, four times?  The daemon
# notes the end of a suspension on its next tick, so the limit is allowed twice over.
waited_out() {
	local ms long=0

	while read -r ms; do
		expect "$ms <= 2 * $1"
		long=$((long + (ms >= $1 / 2)))
	done < <(sed -n 's/.* wsclock_resume: .*suspended_ms=//p' "$TRACING/trace")
	((long >= 4))
}

test_no_suspension_outlasts_max_suspend_ms() {
	local limit_ms=$((500 * WSCLOCK_SLOW))

	start_runner "max_suspend_ms=$limit_ms"
	worker 10M uniform
	VICTIM=$PID
	configure "procs=$VICTIM priority=1"
	trace resume "pid == $VICTIM"
	limit 12M
	wait_for waited_out "$limit_ms"
	# It gets through a whole command, however often it is suspended again.
	tell "$VICTIM" run uniform,touches=500
	configure load_control=0
	await 'ws.suspended == 0'
	waited_out "$limit_ms"
}

test_suspensions_end_when_there_is_room() {
	park_one
	limit max
	tell "$VICTIM" verify
	await 'ws.suspended == 0'
}

test_turning_load_control_off_resumes_everyone() {
	park_one
	configure load_control=0
	await 'ws.suspended == 0'
	tell "$VICTIM" touches
}

test_higher_priority_gets_more_time() {
	local first

	need_speed "turns do not pay, and are given up"
	attach policy=adaptive load_control=1
	crowd 2 10M
	first=${CROWD[0]}
	configure "procs=$first priority=500"
	limit 14M
	await 'ws.suspensions >= 3'
	await "p$first.cpu_ms > 2 * p$PID.cpu_ms"
}

test_a_working_set_is_prepaged_and_then_used() {
	need_speed "turns do not pay, and are given up"
	overcommit
	await 'ws.prepaged_pages * PAGE > 8 * MiB && 2 * ws.prepaged_used > ws.prepaged_pages'
	expect 'ws.prepaged_used + ws.prepaged_wasted <= ws.prepaged_pages'
	limit max
	tell_crowd verify
}

test_a_load_that_outlasts_a_suspension_is_finished_in_the_next() {
	need_speed "turns do not pay, and are given up"
	attach policy=wsclock load_control=1 max_suspend_ms=100
	crowd 2 40M
	limit 48M
	await 'ws.prepaged_pages * PAGE > 24 * MiB && 2 * ws.prepaged_used > ws.prepaged_pages'
	limit max
	tell_crowd verify
}

test_prepaged_pages_that_go_unused_count_as_wasted() {
	local fetched wasted

	park_one
	await "p$VICTIM.resident_bytes < 4 * MiB"
	# Earlier turns have fetched pages too.
	get fetched ws.prepaged_pages
	get wasted ws.prepaged_wasted
	send "$VICTIM" start loop,size=4K
	configure prepage=1
	tell "$RUNNER" stop
	receive "$VICTIM"
	await "(ws.prepaged_pages - $fetched) * PAGE > 2 * MiB"
	configure "${BRISK[@]}"
	await "2 * (ws.prepaged_wasted - $wasted) > ws.prepaged_pages - $fetched"
}

test_prepage_0_fetches_nothing_ahead() {
	overcommit prepage=0
	await 'ws.suspensions >= 4'
	expect 'ws.prepaged_pages == 0'
}

# never_chosen COMMAND...: with a PID added, it spares the process first in line.
never_chosen() {
	attach policy=wsclock allocation=equal load_control=1 max_suspend_ms=500
	crowd 2 8M
	worker 4M uniform,nap=1ms,burst=2000
	configure "procs=$PID priority=1"
	"$@" "$PID"
	trace suspend "pid == $PID"
	limit 14M
	await 'ws.suspensions >= 4'
	! traced suspend || fail "it was suspended"
}

exempt() {
	configure "procs=$1 exempt=1"
}

test_exempt_processes_are_never_chosen() {
	never_chosen exempt
}

test_real_time_processes_are_never_chosen() {
	never_chosen chrt --rr --pid 1
}

run_tests "$@"
