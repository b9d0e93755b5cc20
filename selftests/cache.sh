#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Memory that no page table maps: page cache, tmpfs and kernel caches.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# beside_a_working_set COMMAND...: it moves 48 MiB through a 24 MiB cgroup.
beside_a_working_set() {
	local faults

	no_swap_readahead
	attach policy=wsclock "${BRISK[@]}"
	limit 24M
	worker 8M loop,nap=2ms
	settle_near ws.wss_bytes '8 * MiB' 5
	inside "$@"
	major_faults faults "$PID"
	expect 'event.max > 0' "$faults <= 8 * MiB / PAGE / 20"
	tell "$PID" verify
}

# new_file DIRECTORY: sets $FILE.
new_file() {
	FILE=$1/wsclock-test-$BASHPID
	defer rm -f "$FILE"
}

# uncached_file MIBS: sets $FILE, which is on the disk and not in the cache.
uncached_file() {
	new_file "$SCRATCH"
	dd if=/dev/zero of="$FILE" bs=1M count="$1" oflag=direct status=none
}

test_a_read_stream_leaves_the_working_set() {
	uncached_file 48
	beside_a_working_set dd if="$FILE" of=/dev/null bs=64K status=none
}

test_a_write_stream_leaves_the_working_set() {
	new_file "$SCRATCH"
	beside_a_working_set dd if=/dev/zero of="$FILE" bs=64K count=768 status=none
}

test_a_growing_tmpfs_file_leaves_the_working_set() {
	new_file /dev/shm
	beside_a_working_set dd if=/dev/zero of="$FILE" bs=64K count=768 status=none
	expect 'cg.swap > 24 * MiB'
}

test_stale_page_cache_makes_room_for_a_working_set() {
	new_file "$SCRATCH"
	attach policy=wsclock
	limit 24M
	inside dd if=/dev/zero of="$FILE" bs=1M count=18 conv=fsync status=none
	worker 16M loop
	await 'mem.file < 8 * MiB && mem.anon >= 16 * MiB'
}

cache_has_won() {
	inside dd if="$FILE" of=/dev/null bs=64K status=none
	holds 'mem.file >= 11 * MiB'
}

test_page_cache_in_use_displaces_cold_anonymous_pages() {
	uncached_file 12
	attach policy=wsclock "${BRISK[@]}"
	limit 24M
	worker 20M loop,size=1M
	settle 'ws.processes == 1 && ws.wss_bytes < 2 * MiB'
	wait_for cache_has_won
	expect_answer "$PID" 'mapped 0 1M' '== MiB'
}

# read_part FIRST_MIB MIBS
read_part() {
	inside dd if="$FILE" of=/dev/null bs=64K skip=$(($1 * 16)) count=$(($2 * 16)) status=none
}

# Reads 20 MiB in 16 until the module has caught on.
overrun() {
	read_part 0 20
	holds 'ws.dropped_behind_pages > 0'
}

scan_set_up() {
	uncached_file 32
	attach policy=adaptive "${BRISK[@]}"
	limit 16M
}

# reads_under MIB FIRST_MIB MIBS: does one pass over that part push out less than MIB?
reads_under() {
	local before after

	get before 'ws.evicted_pages + ws.delegated_pages'
	read_part "$2" "$3"
	get after 'ws.evicted_pages + ws.delegated_pages'
	holds "($after - $before) * PAGE < $1 * MiB"
}

repeated_scan() {
	mglru "$1"
	scan_set_up
	wait_for overrun
	wait_for reads_under 7 0 20
	reads_under 7 0 20 || fail "the part that was kept has been lost again"
	# What was kept must give way to something else that fits.
	wait_for reads_under 1 20 12
	cmp -n $((32 << 20)) "$FILE" /dev/zero
}

test_a_repeated_scan_keeps_part_of_its_file_with_mglru_off() {
	repeated_scan n
}

test_a_repeated_scan_keeps_part_of_its_file_with_mglru_on() {
	repeated_scan y
}

test_nothing_is_dropped_behind_scans_that_fit() {
	local first

	scan_set_up
	for first in 22 11 0 22 11; do
		read_part "$first" 10
		read_part "$first" 10
	done
	expect 'ws.reclaim_calls > 0' 'ws.dropped_behind_pages == 0'
}

test_kernel_caches_are_still_reclaimed() {
	attach policy=wsclock
	# Each look-up that fails leaves a directory entry charged to the cgroup.
	(
		echo 0 >"$CG/cgroup.procs"
		printf -v name '%0240d' "$BASHPID"
		for ((i = 0; i < 8000; i++)); do
			[ ! -e "$SCRATCH/$name$i" ]
		done
	)
	await 'mem.slab_reclaimable > 3 * MiB'
	limit 8M
	worker 7M uniform
	await 'mem.slab_reclaimable < 2 * MiB'
}

# The buffer heads of 16 MiB take 400 KiB, and the file's index 60.
test_mapped_pages_that_stay_lose_their_buffer_heads_and_no_writes() {
	[ "$(stat -f -c %T "$SCRATCH")" = ext2/ext3 ] || skip "$SCRATCH has no buffer heads"
	attach policy=adaptive
	puppet 20M --file "$SCRATCH"
	await 'mem.slab_reclaimable > 500 * KiB'
	limit 16M
	tell "$PID" start loop
	await 'mem.slab_reclaimable < 200 * KiB && mem.file > 15 * MiB'
	tell "$PID" stop
	tell "$PID" run uniform,passes=1,writes=20
	sync -f "$SCRATCH"
	reclaim 16M
	tell "$PID" verify
}

test_cache_that_a_pipe_holds_keeps_no_victim_out() {
	attach policy=wsclock "${BRISK[@]}"
	puppet 1M --file "$SCRATCH"
	tell "$PID" splice 0 1M
	sync -f "$SCRATCH"
	tell "$PID" discard 0 1M
	puppet 24M
	settle 'ws.resident_bytes > 24 * MiB'
	reclaim 12M
	expect 'ws.evicted_pages * PAGE > 11 * MiB' 'ws.delegated_no_victim == 0'
	tell "$PID" verify
}

run_tests "$@"
