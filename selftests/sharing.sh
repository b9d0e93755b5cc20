#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Workers that share a heap do not multiply the cost of sweeps under pressure.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

readonly WORKERS=16

visited() {
	grep -o 'wsclock_sweep: .* pid=[0-9]*' "$TRACING/trace"
}

everyone_was_visited() {
	(($(visited | sort -u | wc -l) >= WORKERS))
}

# workers_take_turns [OPTION...]
workers_take_turns() {
	local before workers

	attach policy=adaptive
	limit 24M
	spawn wsload --cgroup "$CG" --huge off --size 32M --workers $WORKERS "$@" uniform
	await "ws.processes >= $WORKERS"
	await_more ws.evicted_pages 1000
	get before ws.sweeps
	trace sweep 'pid > 0'
	wait_for everyone_was_visited
	await_more ws.sweeps 8
	expect "$(visited | wc -l) < (ws.sweeps - $before) * $WORKERS / 2" 'ws.degraded == 0'
	expect 'ws.resident_bytes > 12 * MiB' 'ws.resident_bytes < 32 * MiB'
	need_speed "the workers queue for longer than a call to reclaim may wait"
	expect_our_choice
	mapfile -t workers <"$CG/cgroup.procs"
	kill "${workers[@]}"
	finish_load "$PID"
}

test_forked_workers_take_turns_at_being_swept() {
	workers_take_turns
}

test_so_do_workers_over_shared_memory() {
	workers_take_turns --shared
}

run_tests "$@"
