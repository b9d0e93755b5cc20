#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# One attachment over a large node, and past the limit on processes.

# shellcheck source=selftests/lib.sh
. "${0%/*}/../lib.sh"

TIME_LIMIT=$((1500 * WSCLOCK_SLOW)) PATIENCE=$((6 * PATIENCE))

make_room() {
	local kib

	read -r _ kib _ </proc/meminfo
	((kib > 5 * MiB)) || skip "needs 6 GiB of memory; run it by: make test-containers"
	override /proc/sys/kernel/pid_max 100000
	override /proc/sys/kernel/threads-max 100000
	reload_module max_history_mb=1536
}

test_30000_processes_in_1000_children_are_followed() {
	local forker job i

	make_room
	put "$CG/cgroup.subtree_control" +memory
	mkdir "$CG"/{1..1000}
	CG=$CG/1 puppet 4K
	forker=$PID
	for i in {1..1000}; do
		put "$CG/$i/cgroup.procs" "$forker"
		tell "$forker" sleepers 30
	done
	attach policy=wsclock cpu_budget_pct=100
	await 'ws.processes == 30001 && ws.sweeps'
	expect 'ws.children == 1000' '!ws.untracked_processes' '!ws.degraded'
	in_child 500 expect 'ws.processes == 30'

	CG=$CG/7 puppet 16M
	job=$PID
	in_child 7 await 'ws.resident_bytes > 16 * MiB'
	CG=$CG/7 reclaim 8M
	expect 'ws.evicted_pages > 4 * MiB / PAGE'
	in_child 7 await 'ws.resident_bytes < 13 * MiB'
	tell "$job" verify

	tell "$forker" sleepers 3000
	await 'ws.untracked_processes == 33002 - 32768 && ws.degraded'
	put "$CG/1000/cgroup.kill" 1
	await 'ws.processes == 999 * 30 + 1 && !ws.degraded'
}

run_tests "$@"
