#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What eviction reads in page tables, and how it flushes what it changes there.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# A write would be lost too seldom to wait for.  What prevents it is a flush of everything,
# by a call that would have flushed one page.  Other flushes of everything have no stride.
advice_meets_eviction() {
	tell "$PID" run loop,passes=1,writes=100
	send "$PID" recycle 4K 5000
	reclaim 4M
	receive "$PID"
	traced forced
}

test_madv_free_flushes_while_dirty_bits_are_being_moved() {
	need_x86 "elsewhere the module leaves dirty bits alone"
	attach policy=fifo
	puppet 4M
	tell "$PID" heap 4K
	probe p forced 'flush_tlb_mm_range end=%dx:s64 stride=%cx:u32' \
		"common_pid == $PID && end == -1 && stride == 12"
	wait_for advice_meets_eviction
	tell "$PID" verify
}

# Each call of shrink_folio_list() ends with a flush.
test_interleaved_pages_share_a_flush() {
	[ -d /sys/devices/system/node/node1 ] || skip "needs two NUMA nodes; boot with numa=fake=2"
	attach policy=fifo
	puppet 4K
	tell "$PID" interleave
	tell "$PID" heap 8M
	tell "$PID" use 0 8M
	probe p list shrink_folio_list
	reclaim 8M
	expect 'ws.evicted_pages * PAGE > 7 * MiB' \
		"$(grep -c ' wsclock_list: ' "$TRACING/trace") < ws.evicted_pages / 4"
	expect_answer "$PID" 'kept 0 8M' '== 8 * MiB'
}

all_old() {
	sweep
	holds 'ws.resident_bytes > 0 && ws.wss_bytes == 0'
}

# spared_for_one_part [COMMAND]: two of four old huge pages are used after the last sweep.
spared_for_one_part() {
	huge_pages
	attach policy=wsclock scan_ms=60000 tau_ms=100 idle_ms=100
	puppet 8M --huge on
	holds 'mem.thp_fault_alloc == 4' || skip "the kernel gave no huge pages"
	tell "$PID" split 2M
	[ -z "${1-}" ] || tell "$PID" "$1"
	wait_for all_old
	configure idle_ms=3600000
	# Pressure begins with a sweep, so let it begin now, and take nothing.
	put "$CG/memory.swap.max" 0
	reclaim 4K
	put "$CG/memory.swap.max" max
	sweep
	tell "$PID" run loop,from=1M,size=4K,passes=1
	tell "$PID" run loop,from=3M,size=4K,passes=1
	reclaim 2M
	expect_answer "$PID" 'mapped 0 4M' '== 4 * MiB'
	expect 'ws.evicted_pages * PAGE >= 2 * MiB'
	tell "$PID" verify
}

test_a_large_folio_stays_if_any_of_its_entries_is_used() {
	spared_for_one_part join
}

test_a_large_folio_stays_if_it_is_used_through_another_mapping() {
	spared_for_one_part
}

run_tests "$@"
