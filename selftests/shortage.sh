#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The whole machine is short of memory.  This evicts program text, and QEMU is very
# slow to reuse a page that has held code, so it runs before most programs have.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# Lock away all but MIB of the machine's memory.
leave_only() {
	local kib

	need_disposable_machine
	# There such a page is cleared a byte at a time, and the watchdog sees a lockup.
	[[ $(</proc/cpuinfo) != *'QEMU TCG'*' erms '* ]] ||
		skip "under QEMU's emulation, boot with clearcpuid=erms,fsrm"
	huge_pages
	[[ $(</proc/meminfo) =~ MemAvailable:\ *([0-9]+) ]]
	kib=$((BASH_REMATCH[1] - $1 * KiB))
	CG=$TOP/ballast
	mkdir "$CG"
	puppet "${kib}K" --huge on
	tell "$PID" mlock 0 100%
}

# It is large, busy and of the lowest priority, so anyone else would be first in line.
occupy_init() {
	# In a session of its own it outlives a failed test, to give init back.
	spawn setsid wsoccupy 1 24
	OCCUPIER=$PID
	receive "$OCCUPIER"
	configure 'procs=1 priority=1'
	await 'p1.wss_bytes > 20 * MiB'
}

test_a_machine_wide_shortage_is_shared_out_and_spares_init() {
	need_x86 "init is given its working set in machine code"
	leave_only 152
	use_cgroup "$CGROUPS"
	attach policy=adaptive load_control=1 cpu_budget_pct=10
	trace suspend 'pid <= 2'
	occupy_init
	CG=$TOP/test crowd 4 64M
	await 'ws.thrash_episodes > 0 && ws.suspensions >= 6'
	! traced suspend || fail "init or a kernel thread was suspended"
	end_process "$(<"$TOP/ballast/cgroup.procs")"
	tell_crowd verify
	# They hold its input open too.
	put "$TOP/test/cgroup.kill" 1
	wait "${CROWD[@]}" 2>/dev/null || true
	hang_up "$OCCUPIER"
	wait "$OCCUPIER"
}

run_tests "$@"
