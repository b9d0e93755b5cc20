#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Cache that is in use, against a heap that is too and against a writer.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# share_16M HUGE HEAP FILE_SIZE STAGE: the window is so long that all of the heap is in it.
share_16M() {
	small_readahead
	no_swap_readahead
	override /sys/kernel/mm/transparent_hugepage/enabled "$1"
	attach policy=adaptive tau_ms=60000
	limit 16M
	spawn wsload --cgroup "$CG" --verify --heap "$2" --pread --file "$SCRATCH" --size "${@:3}"
}

busier_file_wins() {
	share_16M "$1" 12M:10:uniform 8M uniform
	await 'mem.file > 7 * MiB && mem.anon < 8 * MiB && cg.swap > 4 * MiB'
	finish_load "$PID"
}

test_cache_displaces_a_working_set_that_is_used_less() {
	busier_file_wins never
}

test_huge_pages_are_split_to_see_that_they_are_used_less() {
	busier_file_wins always
	expect 'ws.huge_splits > 0'
}

test_a_heap_that_is_used_more_stays_and_keeps_some_huge_pages() {
	share_16M always 12M:1000:uniform 8M uniform
	await_more ws.evicted_unmapped_pages 2048
	expect 'cg.swap < MiB' 'mem.anon_thp >= 2 * MiB'
	finish_load "$PID"
}

test_a_fast_writer_leaves_the_cache_that_was_in_use() {
	uncached_file 6
	attach policy=adaptive "${BRISK[@]}"
	limit 16M
	inside cat "$FILE"{,,} >/dev/null
	defer rm -f "$FILE.log"
	inside dd if=/dev/zero of="$FILE.log" bs=64K count=1024 status=none
	expect 'event.max > 0' "$(fincore -bno RES "$FILE") > 5 * MiB"
}

run_tests "$@"
