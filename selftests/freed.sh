#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Pages that have been given up with MADV_FREE.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# with_heap SIZE [OPTION...]: a puppet with 4M of its own, and a heap that it has used.
with_heap() {
	puppet 4M "${@:2}"
	tell "$PID" heap "$1"
	tell "$PID" use 0 "$1"
}

# go_first [OPTION...]: although they are the pages used last, and most.
go_first() {
	with_heap 8M "$@"
	sweep
	tell "$PID" use 0 8M
	sweep
	tell "$PID" free 0 8M
	sweep
	reclaim 6M
	expect_answer "$PID" 'mapped 0 4M' '== 4 * MiB'
	expect_answer "$PID" 'kept 0 8M' '<= 2 * MiB'
	expect 'cg.swap == 0' 'ws.delegated_pages == 0'
	end_process "$PID"
}

test_freed_pages_go_first_under_every_policy() {
	local policies policy

	attach
	choices policies policy
	for policy in "${policies[@]}"; do
		[ "$policy" != kernel ] || continue
		configure "policy=$policy"
		go_first
	done
}

test_freed_huge_pages_go_first() {
	huge_pages
	attach policy=lru
	go_first --huge on
	expect 'mem.thp_fault_alloc > 0'
}

test_freed_pages_go_before_a_file_without_swap() {
	put "$CG/memory.swap.max" 0
	attach policy=lru
	go_first --file "$SCRATCH"
}

test_freed_pages_are_out_of_the_working_set_until_written() {
	attach "${BRISK[@]}" tau_ms=60000 idle_ms=3600000
	with_heap 8M
	settle_near ws.wss_bytes '12 * MiB' 10
	tell "$PID" free 0 8M
	expect_answer "$PID" 'kept 0 8M' '== 8 * MiB'
	sweep
	expect 'ws.wss_bytes < 5 * MiB'
	tell "$PID" use 0 4M
	settle_near ws.wss_bytes '8 * MiB' 15
	expect 'ws.refaults == 0'
}

test_pages_written_after_the_advice_go_to_swap_at_one_try() {
	attach policy=fifo
	with_heap 8M
	tell "$PID" free 0 8M
	sweep
	tell "$PID" use 0 8M
	reclaim 12M
	sweep
	expect 'cg.swap > 11 * MiB' 'ws.refaults < 256' 'ws.delegated_pages < 256'
	expect_answer "$PID" 'kept 0 8M' '== 8 * MiB'
}

test_live_pages_stay_beside_an_allocator_that_frees() {
	attach policy=wsclock
	limit 22M
	puppet 10M
	tell "$PID" heap 32M
	for _ in 1 2 3 4; do
		tell "$PID" recycle 4M 4
		tell "$PID" verify
	done
	expect 'ws.evicted_pages * PAGE > 16 * MiB' 'mem.workingset_refault_anon < 256'
}

run_tests "$@"
