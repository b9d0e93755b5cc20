#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A KVM guest as the workload.  Only its own tables show what it uses.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

need_kvm() {
	need_x86 "the guest's program is in its machine code"
	[ -e /dev/kvm ] || patching modprobe -q kvm-amd || patching modprobe -q kvm-intel ||
		skip "this machine cannot run KVM"
}

has_passed() {
	tell "$PID" passes
	((REPLY >= $1))
}

# guest_loops SIZE: until the guest has checked every page of that, and from then on.
guest_loops() {
	tell "$PID" guest "$1"
	wait_for has_passed $((REPLY + 2))
}

test_a_guests_working_set_is_within_5_percent() {
	local size

	need_kvm
	attach "${BRISK[@]}"
	puppet 24M
	for size in 24 8 1; do
		guest_loops "${size}M"
		settle_near ws.wss_bytes "$size * MiB" 5
	done
}

has_flushed() {
	(($(</sys/kernel/debug/kvm/remote_tlb_flush_requests) >= $1))
}

# An emulated CPU soon forgets a guest's TLB anyway, so look for the flush itself.
test_a_sweep_flushes_the_guests_tlb() {
	local before

	need_kvm
	puppet 4M
	guest_loops 128K
	before=$(</sys/kernel/debug/kvm/remote_tlb_flush_requests)
	attach "${BRISK[@]}"
	wait_for has_flushed $((before + 20))
	# Not one for each page.
	expect "$(</sys/kernel/debug/kvm/remote_tlb_flush_requests) - $before <= 2 * ws.sweeps"
}

# Advice to drop a file drains the caller's CPU.  Compaction would drain them all, but
# after it an emulator can take many milliseconds to clear each frame.
drain_batches() {
	local cpu

	echo >"$SCRATCH/drain"
	for ((cpu = 0; cpu < $(nproc); cpu++)); do
		taskset -c "$cpu" dd if="$SCRATCH/drain" iflag=nocache count=0 status=none
	done
	rm "$SCRATCH/drain"
}

test_trim_takes_a_guests_cold_memory_and_gives_it_back_whole() {
	need_kvm
	attach policy=wsclock "${BRISK[@]}" idle_ms=500 trim_stall_ppm=100000
	puppet 12M
	guest_loops 12M
	guest_loops 2M
	# Its last new pages may still be in a busy CPU's batch, out of anyone's reach.
	drain_batches
	configure trim=1
	await 'cg.swap >= 10 * MiB && mem.anon < 3 * MiB'
	expect_answer "$PID" 'mapped 0 2M' '== 2 * MiB'
	configure trim=0
	guest_loops 12M
	tell "$PID" verify
}

test_a_guest_runs_in_less_memory_than_it_uses() {
	need_kvm
	attach policy=adaptive
	limit 10M
	puppet 12M
	guest_loops 12M
	guest_loops 12M
	guest_loops 12M
	expect_our_choice
	tell "$PID" verify
}

# While the runner gets so much CPU time, the guest's monitor gets none.
guest_stands_still() {
	local before after

	task_field before "$VICTIM" 14
	await_cpu "$RUNNER" 300
	task_field after "$VICTIM" 14
	((after == before))
}

test_load_control_parks_and_resumes_a_virtual_cpu() {
	need_kvm
	start_runner
	stretch_tau
	puppet 10M
	guest_loops 10M
	await_parked "$PID"
	wait_for guest_stands_still
	expect "p$VICTIM.is_suspended"
	limit max
	await "!p$VICTIM.is_suspended"
	guest_loops 10M
}

run_tests "$@"
