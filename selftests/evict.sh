#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Who chooses the pages that go, and which ones go.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# at_the_limit [WSLOAD OPTION...]: random use of twice the limit.
at_the_limit() {
	attach policy=wsclock
	limit 8M
	puppet 16M --writes 30 "$@"
	tell "$PID" run zipf,touches=5k
	tell "$PID" verify
	expect_our_choice
}

test_we_choose_anonymous_pages_with_mglru_off() {
	mglru n
	at_the_limit
}

test_we_choose_anonymous_pages_with_mglru_on() {
	mglru y
	at_the_limit
}

test_we_choose_huge_pages_with_mglru_off() {
	mglru n
	huge_pages
	at_the_limit --huge on
	expect 'mem.thp_fault_alloc > 0'
}

test_we_choose_huge_pages_with_mglru_on() {
	mglru y
	huge_pages
	at_the_limit --huge on
	expect 'mem.thp_fault_alloc > 0'
}

# A part that has been read back keeps its copy in swap, so only its dirty bit saves a write.
test_writes_to_the_parts_of_huge_pages_survive_eviction() {
	huge_pages
	attach policy=fifo
	worker 12M uniform --writes 100 --huge on
	holds 'mem.anon_thp > 0' || skip "the kernel gave no huge pages"
	limit 4M
	await_more mem.workingset_refault_anon 2000
	tell "$PID" verify
}

test_we_choose_shared_memory() {
	at_the_limit --shared
}

test_we_choose_mapped_file_pages() {
	attach policy=wsclock
	puppet 24M --file "$SCRATCH"
	limit 12M
	tell "$PID" run loop,passes=2
	expect 'ws.evicted_pages - ws.evicted_unmapped_pages > 12 * MiB / PAGE'
}

# The kernel's flusher may get to every page before the hand does.
we_write_a_mapped_file() {
	run_load --size 16M --file "$SCRATCH" loop,passes=1,writes=100
	holds 'ws.writes_started > 0'
}

test_dirty_mapped_file_pages_reach_the_file() {
	attach policy=wsclock
	limit 12M
	wait_for we_write_a_mapped_file
	expect 'ws.evicted_pages > ws.evicted_unmapped_pages'
}

test_memory_high_is_kept_by_us() {
	attach policy=wsclock
	put "$CG/memory.high" 12M
	puppet 20M
	tell "$PID" verify
	expect 'event.high > 0' 'cg.current < 13 * MiB'
	expect_our_choice
}

test_memory_reclaim_frees_what_was_asked_and_we_count_it() {
	local before

	attach policy=wsclock
	puppet 24M
	get before cg.current
	put "$CG/memory.reclaim" 8M
	expect_our_choice
	expect_near "$before - cg.current" '9 * MiB' 20
	expect_near 'ws.evicted_pages * PAGE' "$before - cg.current" 10
	tell "$PID" verify
}

# hot_stays [WSLOAD OPTION...]: the hot set is neither first nor last in any order.
hot_stays() {
	local bytes

	attach policy=wsclock "${BRISK[@]}"
	worker 24M loop,from=4M,size=8M "$@"
	settle_near ws.wss_bytes '8 * MiB' 5
	tell "$PID" stop
	# Buffer heads that go count towards the request, and under KASAN they are large.
	get bytes '12 * MiB + mem.slab_reclaimable'
	reclaim "$bytes"
	expect_answer "$PID" 'mapped 4M 8M' '== 8 * MiB'
	expect_answer "$PID" 'incore 0 24M' '< 13 * MiB'
	expect 'ws.evicted_pages * PAGE > 11 * MiB'
	tell "$PID" verify
}

test_hot_anonymous_pages_stay_and_cold_ones_go() {
	hot_stays
}

test_hot_file_pages_stay_and_cold_ones_go() {
	hot_stays --file "$SCRATCH"
}

test_hot_huge_pages_stay_and_cold_ones_go() {
	huge_pages
	hot_stays --huge on
	expect 'ws.huge_splits == 0'
}

# reclaim_a_little ADVICE: from a working set of huge pages.
reclaim_a_little() {
	override /sys/kernel/mm/transparent_hugepage/enabled always
	attach policy=lru tau_ms=600000
	puppet 12M --huge "$1"
	holds 'mem.anon_thp == 12 * MiB' || skip "the kernel gave no huge pages"
	sweep
	reclaim 1M
	tell "$PID" verify
}

test_a_small_cgroup_gives_up_only_part_of_a_huge_page_that_it_uses() {
	reclaim_a_little default
	expect 'ws.huge_splits > 0' 'ws.evicted_pages * PAGE >= MiB' 'ws.writes_started * PAGE < 2 * MiB'
}

test_a_huge_page_that_was_asked_for_goes_whole() {
	reclaim_a_little on
	expect 'ws.huge_splits == 0' 'ws.writes_started * PAGE >= 2 * MiB'
}

# The puppet's 24 MiB are clean.  Dirty a third, let all grow old, and ask for less
# than is clean.  One lap may write 1 MiB, which is then clean too.
clean_goes_first() {
	tell "$PID" run loop,size=4M,passes=1,writes=100
	tell "$PID" run loop,from=20M,passes=1,writes=100
	tell "$PID" start loop,from=12M,size=4K
	settle 'ws.processes == 1 && ws.wss_bytes < MiB'
	reclaim 8M
	tell "$PID" incore 0 4M
	expect_answer "$PID" 'incore 20M 4M' "+ $REPLY >= 6 * MiB"
	expect_answer "$PID" 'incore 4M 16M' '<= 10 * MiB'
	tell "$PID" verify
}

test_clean_anonymous_pages_go_before_dirty_ones() {
	puppet 24M
	# A page read back from swap is clean while it keeps its slot.
	reclaim 24M
	tell "$PID" verify
	attach policy=wsclock "${BRISK[@]}"
	clean_goes_first
}

test_clean_file_pages_go_before_dirty_ones() {
	attach policy=wsclock "${BRISK[@]}"
	puppet 24M --file "$SCRATCH"
	clean_goes_first
}

test_dirty_pages_are_written_and_then_freed() {
	attach policy=wsclock
	limit 8M
	puppet 16M
	tell "$PID" run loop,passes=1,writes=100
	expect 'ws.writes_started >= 16 * MiB / PAGE' 'ws.evicted_pages >= 16 * MiB / PAGE'
	expect_our_choice
	tell "$PID" verify
}

test_the_daemon_keeps_candidates_ready() {
	attach policy=wsclock
	limit 16M
	worker 20M uniform,nap=20ms,burst=10
	await "ws.ready_pages + ws.laundry_pages >= $(<"$DEBUGFS/$ID/pool_low")"
}

test_a_workload_that_fits_loses_nothing() {
	attach policy=wsclock "${BRISK[@]}"
	limit 16M
	worker 12M loop,size=1M
	settle 'ws.processes == 1 && ws.wss_bytes < 2 * MiB'
	expect 'ws.evicted_pages == 0' 'ws.writes_started == 0' 'cg.swap == 0'
}

test_a_limit_lowered_under_load_is_met() {
	local size

	attach policy=wsclock
	worker 24M zipf --writes 30
	for size in 20 12 6; do
		limit "${size}M"
		expect "cg.current <= $size * MiB"
	done
	tell "$PID" verify
	expect_our_choice
}

# Only the last resort splits a huge page that was asked for.
takes_a_page_in_use() {
	limit max
	worker 2M uniform --huge on
	limit 1M
	expect 'cg.current <= MiB' 'event.oom == 0'
	limit max
	tell "$PID" verify
	end_process "$PID"
	hang_up "$PID"
	holds 'ws.huge_splits > 0'
}

test_a_limit_lowered_over_busy_huge_pages_is_met() {
	local policy

	huge_pages
	attach
	for policy in wsclock adaptive clock fifo; do
		configure "policy=$policy"
		limit max
		worker 12M uniform --huge on
		limit 6M
		tell "$PID" verify
		end_process "$PID"
	done
	expect 'mem.thp_fault_alloc > 0' 'event.oom == 0'
	# The kernel finds a page unused by luck: on one CPU always, and often with MGLRU.
	(($(nproc) > 1)) || return 0
	mglru n
	wait_for takes_a_page_in_use
}

test_the_kernel_meets_a_limit_lowered_over_busy_pages_that_we_observe() {
	mglru y
	huge_pages
	attach "${BRISK[@]}"
	worker 12M uniform --huge on
	limit 6M
	limit max
	tell "$PID" verify
	expect 'event.oom == 0' 'ws.delegated_observing > 0'
}

# Locked pages make the kernel fail every time, as busy ones do now and then.  Nothing
# but a search for victims asks for these sweeps.
test_an_observer_looks_for_victims_when_the_kernel_keeps_failing() {
	local before

	attach scan_ms=60000
	puppet 4M
	tell "$PID" mlock 0 4M
	sweep
	get before ws.sweeps
	put "$CG/memory.high" 1M
	expect "ws.sweeps > $before + 1"
	put "$CG/memory.high" max
	tell "$PID" verify
}

test_a_limit_on_a_child_takes_only_that_childs_pages() {
	local bystander

	attach policy=wsclock idle_ms=1
	child_cgroup roomy
	CG=$CG/roomy puppet 8M
	bystander=$PID
	child_cgroup tight
	CG=$CG/tight
	limit 8M
	puppet 16M
	tell "$PID" verify
	expect_our_choice
	expect_answer "$bystander" 'mapped 0 8M' '== 8 * MiB'
}

test_a_limit_on_the_parent_is_met() {
	attach policy=wsclock
	put "$TOP/memory.max" 8M
	puppet 16M
	tell "$PID" verify
	expect 'cg.current <= 8 * MiB'
	expect_our_choice
}

test_a_limit_shared_with_a_sibling_reaches_the_sibling() {
	use_cgroup "$TOP/sibling"
	puppet 12M
	use_cgroup "$TOP/test"
	attach policy=wsclock
	put "$TOP/memory.max" 16M
	worker 10M uniform
	await 'ws.delegated_ancestor > 0'
	CG=$TOP/sibling await 'cg.current < 8 * MiB'
}

test_pages_charged_elsewhere_are_not_taken() {
	local guest

	use_cgroup "$TOP/origin"
	puppet 8M
	guest=$PID
	use_cgroup "$TOP/test"
	attach policy=wsclock idle_ms=1
	put "$CG/cgroup.procs" "$guest"
	limit 8M
	run_load --size 16M loop,passes=1
	expect_answer "$guest" 'mapped 0 8M' '== 8 * MiB'
	expect_our_choice
}

# kept_for_one_user [WSLOAD OPTION...]: the child uses what the parent does not.
kept_for_one_user() {
	local child faults

	attach policy=wsclock "${BRISK[@]}"
	worker 16M loop,from=15M,size=4K "$@"
	tell "$PID" fork loop,size=6M
	child=$REPLY
	settle "p$PID.wss_bytes < MiB && p$child.wss_bytes >= 6 * MiB && p$child.wss_bytes < 7 * MiB"
	reclaim 8M
	expect_answer "$PID" 'incore 0 6M' '== 6 * MiB'
	major_faults faults "$child"
	expect "$faults < 8" 'ws.evicted_pages * PAGE > 7 * MiB'
}

test_shared_memory_hot_in_one_process_is_kept() {
	kept_for_one_user --shared
}

test_copy_on_write_pages_hot_in_one_process_are_kept() {
	kept_for_one_user
}

# clear_references PID: only the second write flushes the TLB.  A page that stayed
# there could be used without its accessed bit being set again.
clear_references() {
	put "/proc/$1/clear_refs" 1
	put "/proc/$1/clear_refs" 4
}

# As a flag on the page, which smaps shows, or where there is none by promoting it.
test_the_kernel_is_told_of_the_references_that_we_clear() {
	local referenced

	mglru n
	puppet 8M
	clear_references "$PID"
	attach scan_ms=60000
	tell "$PID" run loop,size=4M,passes=1
	sweep
	[[ $(<"/proc/$PID/smaps_rollup") =~ Referenced:\ *([0-9]+) ]]
	referenced=$((BASH_REMATCH[1] * KiB))
	await "$referenced >= 4 * MiB || mem.active_anon > 3 * MiB"
}

# The pages in use are the first on the kernel's list, and being clean would go at once.
test_observing_does_not_hide_use_from_the_kernel() {
	mglru n
	puppet 16M --file "$SCRATCH"
	clear_references "$PID"
	attach scan_ms=60000
	# A file's page is promoted on its second use.
	for _ in 1 2; do
		tell "$PID" run loop,size=4M,passes=1
		sweep
	done
	reclaim 4M
	expect 'ws.delegated_pages * PAGE >= 4 * MiB'
	expect_answer "$PID" 'mapped 0 4M' '== 4 * MiB'
}

run_tests "$@"
