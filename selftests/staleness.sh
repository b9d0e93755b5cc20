#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Sweeps get through a busy address space, and the figures say how old they are.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

test_a_sweep_goes_on_where_a_writer_stopped_it() {
	attach "${BRISK[@]}" idle_ms=86400000
	# 2,048 page tables, which take a sweep 64 holds of the lock.
	puppet 8M --stride 2M
	tell "$PID" start loop
	settle 'ws.wss_bytes >= 8 * MiB'
	tell "$PID" hog 1ms
	tell "$PID" start loop,size=1M,nap=10ms,burst=256
	await 'ws.wss_bytes < 2 * MiB'
	expect 'ws.wss_bytes >= MiB' 'ws.resident_bytes >= 8 * MiB' 'ws.resident_bytes < 10 * MiB'
	tell "$PID" unhog
	tell "$PID" verify
}

test_the_figures_age_until_the_next_sweep() {
	attach scan_ms=60000
	worker 1M loop
	sweep
	await 'ws.wss_age_ms >= 1000'
	expect 'ws.wss_age_ms <= ws.attached_ms'
	sweep
	expect 'ws.wss_age_ms <= ws.attached_ms - 1000'
}

test_the_figures_age_while_sweeps_do_not_finish() {
	attach "${BRISK[@]}"
	puppet 8M --stride 2M
	tell "$PID" hog 0ms
	await_more ws.sweeps 1
	wait_for is_older_than_a_sweep
	tell "$PID" unhog
	wait_for is_as_young_as_a_sweep
}

is_as_young_as_a_sweep() {
	local before

	get before ws.attached_ms
	sweep
	holds "ws.attached_ms - ws.wss_age_ms >= $before - 1"
}

is_older_than_a_sweep() {
	local before

	get before ws.attached_ms
	sweep
	holds "ws.attached_ms - ws.wss_age_ms < $before - 500"
}

run_tests "$@"
