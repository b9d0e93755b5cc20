#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Detaching and unloading are safe at any moment.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# Every kind of page.
start_crowd() {
	worker 8M uniform --writes 50 --huge on
	CROWD=("$PID")
	worker 6M uniform --writes 50 --shared
	CROWD+=("$PID")
	worker 6M uniform --writes 5 --file "$SCRATCH"
	CROWD+=("$PID")
}

restart_crowd() {
	put "$CG/cgroup.kill" 1
	wait "${CROWD[@]}" 2>/dev/null || true
	start_crowd
}

take_charge() {
	attach policy=adaptive load_control=1 trim=1 scan_ms=5 cpu_budget_pct=50
}

# full_load LIMIT_FILE
full_load() {
	huge_pages
	take_charge
	put "$CG/$1" 16M
	start_crowd
	await 'ws.evicted_pages > 0'
}

unload_and_load() {
	unload_module
	[ ! -e "$PROC" ]
	load_module
}

# leave_then LEAVE COMMAND...
leave_then() {
	"$1"
	"${@:2}"
}

# The kernel's reclaim leaves the dirty pages of a file until they have been written.
reclaim_leaves_nothing() {
	reclaim 64M
	holds 'cg.current < 2 * MiB && vm.nr_isolated_anon + vm.nr_isolated_file == 0'
}

# holds_no_page LIMIT_FILE LEAVE TIMES: a page left isolated or referenced could
# never be freed.
holds_no_page() {
	local times=$3

	full_load "$1"
	while ((--times)); do
		while_away "$CG" restart_crowd leave_then "$2" take_charge
		await 'ws.evicted_pages > 0'
	done
	while_away "$CG" restart_crowd leave_then "$2" put "$CG/$1" max
	tell_crowd stop
	tell_crowd verify
	wait_for reclaim_leaves_nothing
}

test_detaching_at_memory_max_holds_no_page() {
	holds_no_page memory.max detach 4
}

test_detaching_at_memory_high_holds_no_page() {
	holds_no_page memory.high detach 4
}

test_unloading_at_memory_max_holds_no_page() {
	holds_no_page memory.max unload_and_load 2
}

test_unloading_at_memory_high_holds_no_page() {
	holds_no_page memory.high unload_and_load 2
}

test_unloading_with_files_held_open_is_clean() {
	local file fd held=()

	attach policy=wsclock
	limit 8M
	worker 12M uniform
	for file in "$PROC/last_error" "$WS"/*; do
		exec {fd}<"$file"
		read -rn 1 -u "$fd" || true
		held+=("$fd")
	done
	exec {fd}>"$WS/tau_ms"
	unload_module
	! echo 5 2>/dev/null 1>&"$fd" || fail "a write succeeded after unloading"
	for fd in "${held[@]}"; do
		read -ru "$fd" 2>/dev/null || true
		exec {fd}<&-
	done
	tell "$PID" verify
}

test_detaching_with_debugfs_files_held_open_is_clean() {
	local fd

	attach policy=wsclock
	puppet 4M
	exec {fd}<"$DEBUGFS/$ID/mappings"
	detach
	! read -ru "$fd" 2>/dev/null || fail "a dump was read after detaching"
}

is_asleep() {
	local state

	task_field state "$1" 3
	[ "$state" = S ]
}

# poller_survives COMMAND: that removes the file while a process polls it.
poller_survives() {
	attach
	outsider
	tell "$OUTSIDER" watch "$WS/events"
	send "$OUTSIDER" poll 1s
	wait_for is_asleep "$OUTSIDER"
	"$1"
	receive "$OUTSIDER"
	expect_answer "$OUTSIDER" reread '!= 0'
}

test_detaching_under_a_poller_is_clean() {
	poller_survives detach
}

test_unloading_under_a_poller_is_clean() {
	poller_survives unload_module
}

# killing_frees_everything LIMIT_FILE
killing_frees_everything() {
	full_load "$1"
	put "$CG/cgroup.kill" 1
	wait 2>/dev/null
	await 'ws.processes == 0 && cg.current < MiB && cg.swap < MiB'
}

test_killing_everything_at_memory_max_frees_everything() {
	killing_frees_everything memory.max
}

test_killing_everything_at_memory_high_frees_everything() {
	killing_frees_everything memory.high
}

test_a_missing_symbol_fails_the_load_and_is_named() {
	[ -f "${WSCLOCK_KO-}" ] || skip "set WSCLOCK_KO to the module's file"
	sed 's/reclaim_pages\x00/reclaim_pagez\x00/g' "$WSCLOCK_KO" >"$TMP/wsclock.ko"
	unload_module
	! WSCLOCK_KO=$TMP/wsclock.ko load_module 2>/dev/null || fail "the module loaded"
	expect_match "$(dmesg | tail -n 5)" 'wsclock: .*reclaim_pagez'
	[ ! -e "$PROC" ]
}

run_tests "$@"
