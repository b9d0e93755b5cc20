#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What the kernel's reclaim does beside freeing pages, and ours must do too.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

test_our_evictions_count_in_pgscan_and_pgsteal() {
	local before

	get before vm.pgsteal_anon
	attach policy=wsclock
	limit 8M
	puppet 24M
	expect 'ws.evicted_pages * PAGE > 12 * MiB'
	settle_near mem.pgsteal 'ws.evicted_pages + ws.delegated_pages' 5
	settle_near "vm.pgsteal_anon - $before" mem.pgsteal 10
	expect 'mem.pgscan >= mem.pgsteal' 'mem.pgscan < 3 * mem.pgsteal' \
		'mem.pgsteal_direct > mem.pgsteal / 2'
}

test_each_cgroup_is_counted_for_its_own_pages() {
	local parent=$CG

	child_cgroup small
	child_cgroup large
	CG=$parent/small puppet 2M
	CG=$parent/large puppet 8M
	attach policy=random allocation=global
	reclaim 10M
	expect 'ws.evicted_pages * PAGE > 9 * MiB'
	for CG in "$parent"/{small,large}; do
		settle_near 'mem.pgsteal * PAGE' cg.swap 20
	done
}

# Some kernels give such pages to the parent, and others keep the removed cgroup for them.
test_the_pages_of_a_removed_cgroup_are_evicted_and_counted() {
	local parent=$CG

	child_cgroup leaves
	child_cgroup stays
	attach policy=fifo
	CG=$parent/leaves puppet 8M
	settle 'ws.resident_bytes > 8 * MiB'
	put "$CG/stays/cgroup.procs" "$PID"
	rmdir "$CG/leaves"
	sweep
	reclaim 6M
	expect 'ws.evicted_pages * PAGE > 5 * MiB' 'ws.delegated_pages == 0'
	settle_near mem.pgsteal ws.evicted_pages 5
	tell "$PID" verify
}

test_cgroups_may_be_removed_while_their_pages_are_evicted() {
	local round

	child_cgroup 0
	attach policy=random
	CG=$CG/0 worker 12M uniform,writes=50
	limit 8M
	for round in {1..5}; do
		mkdir "$CG/$round"
		put "$CG/$round/cgroup.procs" "$PID"
		rmdir "$CG/$((round - 1))"
		await_more ws.evicted_pages 300
	done
	tell "$PID" verify
	expect_our_choice
}

test_trimming_counts_as_reclaim_in_the_background() {
	attach "${BRISK[@]}" idle_ms=100
	puppet 8M
	configure trim=1
	await 'mem.pgsteal_kswapd * PAGE > 7 * MiB'
	expect 'mem.pgscan_direct == 0'
}

test_sockets_hear_of_pressure_but_not_of_memory_reclaim() {
	local arguments="scanned=\$arg4:u64 freed=\$arg5:u64"

	! has_argument vmpressure order || arguments="scanned=\$arg5:u64 freed=\$arg6:u64"
	attach policy=wsclock
	puppet 8M
	probe p pressure "vmpressure $arguments" 'freed > 0 && scanned > 0'
	reclaim 2M
	! traced pressure || fail "memory.reclaim was taken for pressure"
	limit 4M
	expect 'ws.delegated_pages == 0'
	traced pressure || fail "vmpressure() was not told"
}

test_unmapped_parts_of_huge_pages_are_freed() {
	local from

	huge_pages
	attach policy=wsclock
	puppet 12M --huge on
	holds 'mem.thp_fault_alloc == 6' || skip "the kernel gave no huge pages"
	for from in 0 2 4 6 8 10; do
		tell "$PID" discard "${from}M" 1792K
	done
	expect 'cg.current > 12 * MiB'
	reclaim 128K
	expect 'cg.current < 4 * MiB' 'ws.delegated_pages == 0'
}

run_tests "$@"
