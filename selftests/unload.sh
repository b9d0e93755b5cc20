#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Detaching and unloading are safe at any moment.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# Every kind of page, at the limit.  That is memory.high, because at memory.max
# the kernel's own reclaim now and then kills such a load while we are away.
full_load() {
	huge_pages
	put "$CG/memory.high" 16M
	worker 8M uniform --writes 50 --huge on
	CROWD=("$PID")
	worker 6M uniform --writes 50 --shared
	CROWD+=("$PID")
	worker 6M uniform --writes 5 --file "$SCRATCH"
	CROWD+=("$PID")
}

take_charge() {
	attach policy=adaptive load_control=1 trim=1 scan_ms=5 cpu_budget_pct=50
	await 'ws.evicted_pages > 0'
}

# A page left isolated or referenced could never be freed.
expect_nothing_held() {
	put "$CG/memory.high" max
	tell_crowd stop
	tell_crowd verify
	reclaim 64M
	await 'cg.current < 2 * MiB && vm.nr_isolated_anon + vm.nr_isolated_file == 0'
}

test_detaching_under_load_holds_no_page() {
	full_load
	for _ in {1..4}; do
		take_charge
		detach
	done
	expect_nothing_held
}

test_unloading_under_load_holds_no_page() {
	full_load
	for _ in {1..2}; do
		take_charge
		unload_module
		[ ! -e "$PROC" ]
		load_module
	done
	expect_nothing_held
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

test_killing_everything_in_mid_reclaim_frees_everything() {
	full_load
	take_charge
	put "$CG/cgroup.kill" 1
	wait 2>/dev/null
	await 'ws.processes == 0 && cg.current < MiB && cg.swap < MiB'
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
