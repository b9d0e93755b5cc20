#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Processes are picked up and dropped as they come and go.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

test_processes_from_before_and_after_attaching_are_followed() {
	local early

	worker 4M loop
	early=$PID
	attach "${BRISK[@]}"
	worker 8M loop
	await 'ws.processes == 2'
	settle_near "p$early.wss_bytes" '4 * MiB' 10
	settle_near "p$PID.wss_bytes" '8 * MiB' 10
	end_process "$PID"
	await "!p$PID.listed && ws.processes == 1 && ws.resident_bytes < 6 * MiB"
	end_process "$early"
	await 'ws.processes == 0 && ws.wss_bytes == 0 && ws.tracked_pages == 0'
}

test_processes_in_cgroups_below_are_followed() {
	attach "${BRISK[@]}"
	child_cgroup middle
	mkdir "$CG/middle/bare"
	CG=$CG/middle/bare worker 4M loop
	settle_near "p$PID.wss_bytes" '4 * MiB' 10
}

test_a_moved_process_changes_hands() {
	attach "${BRISK[@]}"
	worker 4M loop
	await "p$PID.listed"
	use_cgroup "$TOP/second"
	attach "${BRISK[@]}"
	put "$CG/cgroup.procs" "$PID"
	settle_near "p$PID.wss_bytes" '4 * MiB' 10
	use_cgroup "$TOP/test"
	await 'ws.processes == 0'
}

test_threads_count_as_one_process() {
	attach "${BRISK[@]}"
	puppet 12M
	tell "$PID" thread loop,size=4M
	tell "$PID" thread loop,from=4M,size=4M
	settle_near "p$PID.wss_bytes" '8 * MiB' 5
	expect 'ws.processes == 1'
}

test_a_process_outlives_its_main_thread() {
	attach policy=wsclock "${BRISK[@]}"
	puppet 12M
	await "p$PID.listed"
	tell "$PID" behead
	tell "$PID" start loop,size=4M
	settle_near "p$PID.wss_bytes" '4 * MiB' 10
	reclaim 6M
	expect_our_choice
	tell "$PID" verify
}

test_a_process_without_a_main_thread_is_found() {
	puppet 4M
	tell "$PID" behead
	tell "$PID" start loop
	attach "${BRISK[@]}"
	settle_near "p$PID.wss_bytes" '4 * MiB' 10
}

test_exec_starts_a_new_history() {
	attach tau_ms=600000 scan_ms=20 cpu_budget_pct=50
	puppet 16M
	await "p$PID.wss_bytes >= 16 * MiB"
	tell "$PID" exec 4M
	settle "p$PID.wss_bytes >= 4 * MiB && p$PID.wss_bytes < 5 * MiB"
	expect 'ws.processes == 1' 'ws.resident_bytes < 5 * MiB'
}

test_memory_shared_by_vfork_counts_once() {
	attach policy=wsclock "${BRISK[@]}"
	puppet 8M
	tell "$PID" vfork
	settle_near ws.resident_bytes '8 * MiB' 15
	kill -KILL "$REPLY"
	receive "$PID"
	tell "$PID" start loop
	settle_near "p$PID.wss_bytes" '8 * MiB' 5
	expect 'ws.processes == 1'
}

test_a_reused_pid_inherits_nothing() {
	local old

	[ -e /proc/sys/kernel/ns_last_pid ] || skip "this kernel cannot choose a PID"
	attach scan_ms=60000
	puppet 16M
	old=$PID
	sweep
	configure "procs=$old priority=7"
	end_process "$old"
	# Another process may take the number first.
	for _ in {1..20}; do
		put /proc/sys/kernel/ns_last_pid $((old - 1))
		puppet 2M
		((PID != old)) || break
		end_process "$PID"
	done
	((PID == old)) || skip "cannot get the same PID again"
	settle "p$PID.listed && p$PID.wss_bytes < 3 * MiB && p$PID.priority == 100"
	expect 'ws.processes == 1'
}

test_a_fork_storm_leaves_nothing_stale() {
	local pages bytes

	attach policy=wsclock scan_ms=1 cpu_budget_pct=100
	limit 8M
	puppet 10M
	sweep
	get pages ws.tracked_pages
	tell "$PID" storm 30
	settle "ws.processes == 1 && ws.tracked_pages == $pages"
	get bytes ws.history_bytes
	tell "$PID" storm 70
	settle "ws.processes == 1 && ws.history_bytes <= $bytes + 32 * KiB"
	tell "$PID" verify
}

test_odd_process_names_stay_text() {
	local name=$'a b"\n\e[2J\\' rows

	attach
	ln -s "$(command -v wspuppet)" "$TMP/$name"
	spawn "$TMP/$name" --cgroup "$CG" --size 1M
	receive "$PID"
	settle "p$PID.listed"
	mapfile -t rows <"$WS/procs"
	expect "${#rows[@]} == 2"
	expect_match "${rows[1]}" ' a b"\\012\\033\[2J\\134$'
}

run_tests "$@"
