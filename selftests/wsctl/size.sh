#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# wsctl size, and what else an operator sizes by.

# shellcheck source=selftests/lib.sh
. "${0%/*}/../lib.sh"
# shellcheck source=tools/wsctl/tests/check.bash
. "$SELFTESTS/../tools/wsctl/tests/check.bash"

# advice_is_between LOW_MIB HIGH_MIB [OPTION...]
advice_is_between() {
	local limit

	gives 0 size --json "${@:3}" "$CG"
	field limit limit_bytes
	SEEN=" ${OUT%%\"curve\"*}"
	((limit > $1 * MiB && limit <= $2 * MiB))
}

test_wsctl_size_finds_the_part_in_use() {
	attach "${BRISK[@]}"
	worker 48M loop,size=16M
	await_cpu "$PID" 1500
	advice_is_between 16 20 --duration 200ms --slowdown 50% --over 10s || fail "$SEEN"
	detach
	advice_is_between 16 20 --duration 200ms || fail "$SEEN"
	nothing_attached
}

test_wsctl_size_covers_locked_memory_that_is_not_used() {
	local limit

	attach "${BRISK[@]}"
	puppet 24M
	tell "$PID" mlock 8M 16M
	tell "$PID" start loop,size=4M
	await_cpu "$PID" 1500
	advice_is_between 20 24 --duration 200ms --slowdown 50% --over 10s || fail "$SEEN"
	field limit limit_without_swap_bytes
	expect "$limit > 24 * MiB" "$limit <= 30 * MiB"
}

test_wsctl_size_waits_for_a_cgroup_that_has_just_been_attached() {
	worker 48M loop,size=16M
	attach scan_ms=500 cpu_budget_pct=50
	advice_is_between 16 20 --duration 1ms --slowdown 50% || fail "$SEEN"
}

test_wsctl_size_covers_cache_in_use_and_not_what_was_read_once() {
	uncached_file 32
	attach "${BRISK[@]}"
	read_part 0 32
	worker 12M loop --huge default --pread --file "$SCRATCH"
	wait_for advice_is_between 12 17 --duration 200ms --over 10s
	expect 'cg.current > 44 * MiB'
}

small_pages_would_do() {
	advice_is_between 32 40 --duration 200ms &&
		[[ $OUT =~ \"small_pages_limit_bytes\":([0-9]+) ]] &&
		((BASH_REMATCH[1] > 4 * MiB && BASH_REMATCH[1] <= 10 * MiB))
}

test_wsctl_size_looks_into_huge_pages_and_leaves_them_whole() {
	local splits

	huge_pages
	spawn wsload --cgroup "$CG" --huge on --size 4M --stride 32K uniform
	await 'mem.anon_thp >= 32 * MiB'
	splits=$(grep '^thp_split_page ' /proc/vmstat)
	wait_for advice_is_between 32 40 --duration 200ms --keep-huge
	grep -qx "$splits" /proc/vmstat || fail "a page was split"
	wait_for small_pages_would_do
	await 'mem.anon_thp >= 32 * MiB'
}

unplaced_uses() {
	local new before

	mglru "$1"
	uncached_file 2
	read_part 0 2
	attach tau_ms=60000 cpu_budget_pct=100
	sweep
	new=$FILE.new
	defer rm -f "$new"
	dd if=/dev/zero of="$new" bs=1M count=1 oflag=direct status=none
	FILE=$new wait_for cache_in_use_is 1 read_part 0 1
	expect 'ws.cache_unplaced_uses * PAGE < MiB / 2'
	read_part 0 2
	await 'ws.cache_unplaced_uses * PAGE >= 3 * MiB / 2'
	get before ws.cache_unplaced_uses
	run_load --huge default --size 2M --pread --file "$SCRATCH" shuffle,passes=1
	await "(ws.cache_unplaced_uses - $before) * PAGE >= MiB / 2"
}

test_cache_without_history_is_told_from_a_stream_with_mglru_off() {
	unplaced_uses n
}

test_cache_without_history_is_told_from_a_stream_with_mglru_on() {
	unplaced_uses y
}

test_wsctl_size_gives_the_peak_of_a_job_that_has_ended() {
	worker 24M loop,size=12M
	attach "${BRISK[@]}"
	wait_for grep -q '^86400 [1-9]' "$WS/peak_curves"
	end_process "$PID"
	await 'ws.processes == 0'
	advice_is_between 12 16 --duration 1ms || fail "$SEEN"
	expect_match "$OUT" '"confidence":"medium".*"peak_age_ms":[0-9]'
	gives 0 metrics
	expect_match "$OUT" 'wsclock_advised_limit_bytes[^ ]* 1[3-6][0-9]{6}'
}

test_wsctl_wss_shows_the_kinds_of_a_cgroup_apart() {
	local kind='"wss_bytes":([0-9]+),"charged_bytes":([0-9]+)'

	worker 16M loop,size=4M
	worker 2M loop --huge default --pread --file "$SCRATCH"
	gives 0 wss --window "$((500 * WSCLOCK_SLOW))ms" --json "$CG"
	nothing_attached
	[[ $OUT =~ \"heap\",$kind.*\"cache\",$kind ]] || fail "$OUT"
	set -- "${BASH_REMATCH[@]:1}"
	expect "$1 >= 4 * MiB && $1 < 5 * MiB" "$2 >= 16 * MiB"
	expect_near "$3" '2 * MiB' 10
}

doctor_names_swap() {
	wsctl doctor >"$TMP/out" || true
	grep -q 'Raise its limit.*give it swap' "$TMP/out"
}

test_above_memory_high_without_swap_the_state_names_the_remedy() {
	attach policy=adaptive
	put "$CG/memory.swap.max" 0
	put "$CG/memory.high" 8M
	spawn wsload --cgroup "$CG" --huge off --size 64M loop
	await 'ws.slowdown_pct > 1000'
	wait_for doctor_names_swap
}

run_tests "$@"
