#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The history of page cache that is read and not mapped.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

readonly WATCHED='folio_mark_accessed|page_cache_sync_ra'

# pushed_out VARIABLE COMMAND...: the bytes that anyone evicts while it runs.
pushed_out() {
	local before

	get before 'ws.evicted_pages + ws.delegated_pages'
	"${@:2}"
	get "$1" "(ws.evicted_pages + ws.delegated_pages - $before) * PAGE"
}

# costs_under MIB COMMAND...
costs_under() {
	local bytes

	pushed_out bytes "${@:2}"
	holds "$bytes < $1 * MiB"
}

under_a_limit() {
	small_readahead
	attach policy="${1:-adaptive}" "${BRISK[@]}"
	limit 16M
}

test_cache_that_is_read_is_measured_until_it_goes_idle() {
	uncached_file 16
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for cache_in_use_is 6 read_part 0 6
	expect 'ws.wss_bytes < 2 * MiB' 'ws.evicted_pages == 0'
	configure tau_ms=100 idle_ms=100
	await 'ws.cache_wss_bytes == 0'
}

test_cache_that_has_gone_is_still_in_the_working_set_but_has_no_idle_age() {
	uncached_file 8
	attach tau_ms=60000 idle_ms=600000 cpu_budget_pct=100
	wait_for cache_in_use_is 8 read_part 0 8
	expect_near "$(awk 'NR > 1 { sum += $4 } END { print sum }' "$WS/idle_ages")" '8 * MiB' 8
	dd if="$FILE" iflag=nocache count=0 status=none
	sweep
	expect "$(awk 'NR > 1 { sum += $4 } END { print sum }' "$WS/idle_ages") < MiB"
	expect_near ws.cache_wss_bytes '8 * MiB' 8
}

test_tmpfs_counts_where_it_is_charged_and_not_where_it_is_read() {
	new_file /dev/shm
	inside fallocate -l 4M "$FILE"
	inside dd if=/dev/zero of="$FILE" bs=1M count=4 conv=notrunc status=none
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for cache_in_use_is 4 cmp -n 4M "$FILE" /dev/zero
}

# A first reading loses the uses that come while the table grows.
second_half_is_in_use() {
	cache_in_use_is 2 read_part 2 2 && holds 'ws.cache_wss_bytes >= 500 * PAGE'
}

test_cache_pages_says_which_parts_of_which_file_are_in_use() {
	local file

	uncached_file 4
	file=$(stat -c '%d %i' "$FILE")
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for second_half_is_in_use
	expect_match "$(awk -v file="$ID $file " 'index($0, file) == 1 { pages += $5; low += $4 < 512 }
		END { print pages, low }' "$WS/cache_pages")" '^(49[0-9]|5[01][0-9]) 0$'
	configure tau_ms=100 idle_ms=100
	await 'ws.cache_wss_bytes == 0'
	expect_match "$(<"$WS/cache_pages")" $'age_ms\n'"$ID clock [0-9]+\$"
}

test_cache_pages_lists_a_page_once_though_the_table_changes_size_meanwhile() {
	local file history

	uncached_file 64
	file="$ID $(stat -c '%d %i' "$FILE") "
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for cache_in_use_is 2 read_part 0 2
	sweep
	get history ws.history_bytes
	{
		dd bs=2K count=1 iflag=fullblock status=none
		wait_for cache_in_use_is 64 read_part 0 64
		expect "ws.history_bytes > 2 * $history"
		cat
	} <"$WS/cache_pages" >"$TMP/rows"
	expect_match "$(awk -v file="$file" 'index($0, file) == 1 && $4 < 512 { pages += $5; twice += seen[$4]++ }
		END { print pages, twice }' "$TMP/rows")" '^(4[89][0-9]|50[0-9]|51[0-2]) 0$'
}

test_direct_reads_are_not_counted() {
	uncached_file 8
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for cache_in_use_is 2 read_part 0 2
	inside dd if="$FILE" of=/dev/null bs=1M iflag=direct status=none
	cache_in_use_is 2 true || fail "$SEEN"
}

is_watched() {
	grep -Eq "^($WATCHED) " /sys/kernel/tracing/enabled_functions
}

is_not_watched() {
	! is_watched
}

test_without_track_cache_nothing_is_kept_or_hooked() {
	local before

	uncached_file 8
	attach tau_ms=60000 cpu_budget_pct=100
	wait_for cache_in_use_is 8 read_part 0 8
	is_watched
	get before ws.history_bytes
	configure track_cache=0
	wait_for is_not_watched
	# From outside, or a sweep might add history for the reader's own pages.
	dd if="$FILE" of=/dev/null bs=64K status=none
	sweep
	expect 'ws.cache_wss_bytes == 0' "ws.history_bytes < $before - 8 * MiB / 250"
	configure track_cache=1
	wait_for cache_in_use_is 2 read_part 0 2
}

history_is_small() {
	sweep
	holds 'ws.history_bytes * 1000 <= ws.cache_wss_bytes * 6'
}

test_history_takes_under_six_thousandths_of_what_it_covers() {
	uncached_file 48
	attach tau_ms=60000 idle_ms=600000 cpu_budget_pct=100
	wait_for cache_in_use_is 48 read_part 0 48
	wait_for history_is_small
}

repeated_scan() {
	mglru "$1"
	uncached_file 32
	under_a_limit
	read_part 0 20
	wait_for costs_under 7 read_part 0 20
	wait_for costs_under 7 read_part 0 20
	expect 'ws.dropped_behind_pages > 0'
	# What was kept must give way to something else that fits.
	wait_for costs_under 1 read_part 20 12
	cmp -n $((32 << 20)) "$FILE" /dev/zero
}

test_a_repeated_scan_keeps_part_of_its_file_with_mglru_off() {
	repeated_scan n
}

test_a_repeated_scan_keeps_part_of_its_file_with_mglru_on() {
	repeated_scan y
}

# Reading each part once pushes out 34 MiB, and reading each twice would push out 84.
test_scans_that_fit_are_read_about_once() {
	local first

	uncached_file 32
	under_a_limit
	for first in 22 11 0 22 11; do
		read_part "$first" 10
		read_part "$first" 10
	done
	expect 'ws.reclaim_calls > 0' '(ws.evicted_pages + ws.delegated_pages) * PAGE < 46 * MiB'
}

test_evicting_cache_sweeps_the_cache_and_not_the_processes() {
	local sweeps

	under_a_limit
	configure scan_ms=60000
	spawn wsload --cgroup "$CG" --size 48M --pread --file "$SCRATCH" loop
	await_more ws.evicted_unmapped_pages 8192
	get sweeps ws.sweeps
	trace sweep "pid == $PID"
	await_more ws.sweeps 32
	expect "$(grep -c ' wsclock_sweep: ' "$TRACING/trace") < (ws.sweeps - $sweeps) / 2" \
		"ws.process_sweeps > 0 && ws.process_sweeps < $sweeps + (ws.sweeps - $sweeps) / 2"
	finish_load "$PID"
}

read_tree() {
	inside cat "$FILE"/* >/dev/null
}

test_most_of_a_tree_that_is_searched_again_and_again_stays() {
	FILE=$SCRATCH/wsclock-test-$BASHPID
	defer rm -rf "$FILE"
	mkdir "$FILE"
	head -c 20M /dev/zero | split -b 128K - "$FILE/"
	sync -f "$FILE"
	put /proc/sys/vm/drop_caches 1
	under_a_limit
	read_tree
	wait_for costs_under 9 read_tree
}

# resident_mib VARIABLE FILE
resident_mib() {
	printf -v "$1" %d $(($(fincore -bno RES "$2") >> 20))
}

# beside_a_backup POLICY: sets $KEPT to the MiB that stay of 6 that were in use.
beside_a_backup() {
	local database=$SCRATCH/wsclock-database-$BASHPID

	defer rm -f "$database"
	dd if=/dev/zero of="$database" bs=1M count=6 oflag=direct status=none
	uncached_file 48
	under_a_limit "$1"
	# A sweep between these passes would teach it that what is read once is read again.
	configure scan_ms=60000
	sweep
	inside cat "$database"{,,} >/dev/null
	read_part 0 48
	resident_mib KEPT "$database"
}

test_a_backup_leaves_the_cache_that_was_in_use() {
	beside_a_backup adaptive
	expect "$KEPT >= 5"
}

test_other_policies_order_cache_by_their_own_rules() {
	beside_a_backup fifo
	expect "$KEPT < 2" 'ws.evicted_unmapped_pages * PAGE > 24 * MiB'
}

run_tests "$@"
