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

# Each look-up that fails leaves a directory entry charged to the cgroup.
make_dentries() {
	(
		echo 0 >"$CG/cgroup.procs"
		printf -v name '%0240d' "$BASHPID"
		for ((i = 0; i < 8000; i++)); do
			[ ! -e "$SCRATCH/$name$i" ]
		done
	)
	await 'mem.slab_reclaimable > 3 * MiB'
}

test_trimming_frees_unused_dentries() {
	attach idle_ms=400
	make_dentries
	configure trim=1
	await 'mem.slab_reclaimable < 3 * MiB / 2'
}

test_kernel_caches_are_still_reclaimed() {
	attach policy=wsclock
	make_dentries
	limit 8M
	worker 7M uniform
	await 'mem.slab_reclaimable < 2 * MiB'
}

# The buffer heads of 16 MiB take 400 KiB, and the file's index 60.
test_mapped_pages_that_stay_lose_their_buffer_heads_and_no_writes() {
	[ "$(stat -f -c %T "$SCRATCH")" = ext2/ext3 ] || skip "$SCRATCH has no buffer heads"
	small_readahead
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
