#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What the kernel's reclaim respects, ours respects.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# protected FILE: an idle process in a protected cgroup, and a hog beside it.
protected() {
	local idle

	attach policy=wsclock allocation=global idle_ms=1
	limit 20M
	child_cgroup safe
	put "$CG/safe/$1" 10M
	CG=$CG/safe puppet 8M
	idle=$PID
	child_cgroup hog
	CG=$CG/hog run_load --size 20M loop,passes=1
	expect 'ws.evicted_pages > 0'
	expect_answer "$idle" 'mapped 0 8M' '== 8 * MiB'
}

test_memory_min_protects() {
	protected memory.min
}

test_memory_low_protects() {
	protected memory.low
}

# The kernel presses a cgroup less the nearer it is to its protection, so this takes several goes.
hog_shrinks_slice() {
	CG=$CG/hog run_load --size 24M loop,passes=2
	CG=$CG/slice holds 'cg.current < 12 * MiB'
}

test_children_have_no_more_protection_than_their_parent() {
	local child

	attach policy=wsclock allocation=global idle_ms=1
	limit 24M
	child_cgroup slice
	put "$CG/slice/memory.min" 8M
	for child in a b; do
		CG=$CG/slice child_cgroup "$child"
		put "$CG/slice/$child/memory.min" 20M
		CG=$CG/slice/$child puppet 8M
	done
	child_cgroup hog
	wait_for hog_shrinks_slice
	CG=$CG/slice expect 'cg.current > 6 * MiB'
}

test_memory_low_gives_way_when_it_adds_up_to_more_than_the_limit() {
	local name

	attach policy=wsclock
	limit 16M
	for name in one two; do
		child_cgroup "$name"
		put "$CG/$name/memory.low" 16M
		CG=$CG/$name puppet 12M
	done
	tell "$PID" verify
	expect 'event.low > 0' 'cg.current <= 16 * MiB'
}

test_swap_max_is_kept() {
	attach policy=wsclock
	put "$CG/memory.swap.max" 4M
	puppet 16M
	reclaim 12M
	expect 'cg.swap <= 4 * MiB' 'cg.swap > 2 * MiB' 'ws.evicted_pages * PAGE <= 5 * MiB'
	tell "$PID" verify
}

# only_files_go: with swap ruled out, anonymous pages stay however cold.
only_files_go() {
	attach policy=wsclock idle_ms=1
	puppet 8M
	puppet 16M --file "$SCRATCH"
	# The last tick may have found the file written, and not yet mapped.
	sweep
	"$@"
	tell "$PID" verify
	expect 'cg.swap == 0' 'mem.anon >= 8 * MiB' 'mem.workingset_refault_file > 0' \
		'(ws.evicted_pages - ws.evicted_unmapped_pages) * PAGE > 4 * MiB'
}

test_swap_max_0_leaves_anonymous_pages() {
	put "$CG/memory.swap.max" 0
	only_files_go limit 16M
}

test_swappiness_0_leaves_anonymous_pages() {
	mglru n
	override /proc/sys/vm/swappiness 0
	only_files_go limit 16M
}

test_reclaim_without_swapping_leaves_anonymous_pages() {
	put "$CG/memory.reclaim" '0 swappiness=0' 2>/dev/null ||
		skip "before Linux 6.11 a request cannot forbid swapping"
	only_files_go reclaim '8M swappiness=0'
}

test_reclaim_of_anonymous_pages_alone_leaves_files() {
	put "$CG/memory.reclaim" '0 swappiness=max' 2>/dev/null ||
		skip "before Linux 6.16 a request cannot spare files"
	attach policy=fifo allocation=global
	puppet 8M --file "$SCRATCH"
	sync -f "$SCRATCH"
	worker 8M loop,nap=2ms
	settle 'ws.resident_bytes > 16 * MiB'
	reclaim '4M swappiness=max'
	expect 'cg.swap >= 3 * MiB' 'mem.file_mapped >= 8 * MiB' 'ws.delegated_context > 0'
}

# trace_choices PID BYTES: the kernel would refuse that memory too, so to see it stay
# does not show that we passed over it.
trace_choices() {
	tell "$1" address
	trace evict "pid == $1 && address >= $REPLY && address < $((REPLY + $2))"
}

test_locked_pages_are_skipped_even_when_they_are_most() {
	local locked

	attach policy=wsclock idle_ms=1
	limit 20M
	puppet 16M
	locked=$PID
	tell "$locked" mlock 0 16M
	trace_choices "$locked" $((16 * MiB))
	puppet 8M
	tell "$PID" verify
	expect_answer "$locked" 'mapped 0 16M' '== 16 * MiB'
	! traced evict || fail "a locked page was chosen"
	expect_our_choice
}

test_pinned_pages_are_skipped() {
	local pinned

	attach policy=wsclock idle_ms=1
	limit 16M
	puppet 8M
	pinned=$PID
	tell "$pinned" pin 0 8M
	((REPLY == 0)) || skip "io_uring is off"
	trace_choices "$pinned" $((8 * MiB))
	run_load --size 16M loop,passes=1
	expect_answer "$pinned" 'incore 0 8M' '== 8 * MiB'
	! traced evict || fail "a pinned page was chosen"
	tell "$pinned" verify
	expect 'ws.evicted_pages > 0'
}

run_tests "$@"
