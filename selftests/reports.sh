#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Idle ages, the miss curve, faults by kind, and trimming.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# idle_bytes MIN_AGE_MS: sets $ANON and $FILE to the bytes at least so old.
idle_bytes() {
	local rows row age anon file

	ANON=0 FILE=0
	mapfile -t rows <"$WS/idle_ages"
	expect_match "${rows[0]}" '^min_age_ms +anon_bytes +file_bytes'
	for row in "${rows[@]:1}"; do
		read -r age anon file _ <<<"$row"
		((age < $1)) || ANON=$((ANON + anon)) FILE=$((FILE + file))
	done
}

cold_parts_are_old() {
	idle_bytes 500
	SEEN=" anon=$ANON file=$FILE"
	((ANON >= 12 * MiB && ANON < 13 * MiB && FILE >= 6 * MiB && FILE < 8 * MiB))
}

# predicted VARIABLE BYTES: faults a second at the last size that is no larger.
predicted() {
	local rows row size rate last_size=-1 last_rate='' found=''

	mapfile -t rows <"$WS/miss_curve"
	expect_match "${rows[0]}" '^size_bytes +faults_per_s'
	for row in "${rows[@]:1}"; do
		read -r size rate _ <<<"$row"
		((size > last_size && rate <= ${last_rate:-rate})) ||
			fail "the curve is out of order at '$row'"
		last_size=$size last_rate=$rate
		((size > $2)) || found=$rate
	done
	printf -v "$1" %d "${found:-0}"
}

# knee_is_between LOW_MIB HIGH_MIB
knee_is_between() {
	local below above

	predicted below $(($1 * MiB))
	predicted above $(($2 * MiB))
	SEEN=" below=$below above=$above"
	((below > 100 && above * 10 <= below))
}

test_idle_ages_tell_cold_from_hot_and_anonymous_from_file() {
	attach "${BRISK[@]}"
	worker 16M loop,size=4M
	worker 8M loop,size=2M --file "$SCRATCH"
	wait_for cold_parts_are_old
	idle_bytes 0
	expect_near "$ANON + $FILE" ws.resident_bytes 5
}

test_the_miss_curve_falls_at_the_working_set() {
	attach "${BRISK[@]}"
	worker 32M loop,size=16M
	wait_for knee_is_between 12 22
}

test_the_miss_curve_reaches_above_the_limit() {
	attach policy=wsclock "${BRISK[@]}"
	limit 8M
	worker 16M loop
	wait_for knee_is_between 11 22
}

test_pages_swapped_before_attaching_are_known() {
	local absent

	no_swap_readahead
	puppet 2M
	reclaim 1M
	# A page table with nothing resident gets no history.
	tell "$PID" run loop,size=4K,passes=1
	attach
	sweep
	absent=$(awk '$5 ~ /^-/ { pages += $3 } END { print pages + 0 }' "$WS/pages")
	tell "$PID" mapped 0 2M
	expect "$REPLY < 2 * MiB" "$absent * PAGE >= 2 * MiB - $REPLY"
}

test_first_uses_count_as_zero_fill_faults() {
	attach
	puppet 16M
	settle_near 'ws.faults_zero * PAGE' '16 * MiB' 10
	expect 'ws.faults_swap == 0' 'ws.faults_minor < 400'
}

test_swap_faults_and_refaults_are_counted() {
	local before

	no_swap_readahead
	attach policy=wsclock
	puppet 16M
	reclaim 8M
	sweep
	get before ws.faults_zero
	tell "$PID" verify
	settle_near ws.faults_swap mem.pgmajfault 10
	settle_near ws.refaults ws.evicted_pages 10
	expect 'ws.faults_swap * PAGE > 7 * MiB' 'ws.faults_file < 50' "ws.faults_zero < $before + 50"
	expect_near "p$PID.major_faults" mem.pgmajfault 10
}

test_file_faults_are_counted() {
	attach policy=wsclock
	puppet 16M --file "$SCRATCH"
	limit 4M
	tell "$PID" run uniform,touches=100
	settle 'ws.faults_file >= 10 && ws.faults_file > 4 * ws.faults_swap'
}

test_copy_on_write_counts_as_minor_faults() {
	local before

	attach
	puppet 8M
	tell "$PID" sleepers 1
	sweep
	get before ws.faults_minor
	tell "$PID" run loop,passes=1,writes=100
	settle_near "(ws.faults_minor - $before) * PAGE" '8 * MiB' 15
}

test_paging_shows_in_service_time_slowdown_and_the_hand() {
	attach policy=wsclock
	limit 8M
	worker 16M uniform
	await 'ws.fault_service_us > 0 && ws.slowdown_pct > 0 && ws.hand_pages_per_s > 0'
	await 'ws.hand_laps > 0 && ws.overcommits > 0'
	expect 'ws.hand_steps > 0' 'ws.reclaim_cpu_us > 0'
	limit max
	await 'ws.hand_pages_per_s == 0 && ws.slowdown_pct < 5'
}

test_every_documented_key_is_in_stat() {
	local manual=$SELFTESTS/../Documentation/interface.md documented actual

	[ -e "$manual" ] || skip "the manual is not beside the tests"
	attach
	documented=$(sed -n '/^### stat/,/^### procs/s/^| \([^|]*\).*/\1/p' "$manual" |
		grep -oE '\b[a-z_]+' | sort)
	actual=$(cut -d' ' -f1 "$WS/stat" | sort)
	diff <(echo "$documented") <(echo "$actual")
}

test_debugfs_dumps_show_the_process() {
	local dump

	attach policy=wsclock
	limit 8M
	worker 12M uniform
	for dump in hands mappings; do
		wait_for grep -qw "$PID" "$DEBUGFS/$ID/$dump"
	done
	wait_for grep -q '[0-9]' "$DEBUGFS/$ID/laundry"
}

# trims POLICY: three quarters are cold, and there is no pressure.
trims() {
	attach "policy=$1" tau_ms=500 scan_ms=20 cpu_budget_pct=50
	worker 24M loop,size=6M
	settle_near ws.wss_bytes '6 * MiB' 5
	expect 'ws.trimmed_pages == 0' 'cg.swap == 0'
	configure trim=1
	await 'cg.current < 6 * MiB + 18 * MiB / 10'
	expect_answer "$PID" 'mapped 0 6M' '== 6 * MiB'
	await 'ws.trimmed_pages * PAGE > 16 * MiB'
	tell "$PID" verify
}

test_trim_returns_cold_memory_and_keeps_hot() {
	trims wsclock
}

test_trim_works_under_the_kernels_policy() {
	trims kernel
}

test_trim_flushes_the_tlb_once_for_hundreds_of_pages() {
	local count

	attach "${BRISK[@]}" idle_ms=100
	puppet 16M
	settle 'ws.wss_bytes == 0'
	count_flushes
	configure trim=1
	await 'cg.swap >= 16 * MiB'
	flushes count
	expect "$count > 0" "$count < 16 * MiB / PAGE / 128"
	tell "$PID" verify
}

test_trim_backs_off_when_it_causes_stalls() {
	attach policy=wsclock scan_ms=20 cpu_budget_pct=50 idle_ms=40 trim_stall_ppm=100 trim=1
	worker 8M loop,nap=400ms
	await 'ws.trimmed_pages > 0 && ws.trim_backoffs > 0'
}

run_tests "$@"
