#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Working sets: how right they are, and what they cost.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# expect_hot_set MIB: the program's own code, stack and data are not in the set.
expect_hot_set() {
	local own

	tell "$PID" start loop,size=4K
	settle "ws.processes == 1 && ws.wss_bytes < 256 * KiB"
	get own 'ws.wss_bytes - PAGE'
	tell "$PID" start "loop,size=$1M"
	settle_near "ws.wss_bytes - $own" "$1 * MiB" 5
}

# history_of VARIABLE PID ADDRESS BYTES: pages of that range in the working set.
history_of() {
	local pid start pages flags first last total=0 rows row

	mapfile -t -s 1 rows <"$WS/pages"
	for row in "${rows[@]}"; do
		read -r pid start pages _ flags <<<"$row"
		[[ $pid == "$2" && $flags == *w* ]] || continue
		first=$((16#${start#0x})) last=$((16#${start#0x} + pages * PAGE))
		first=$((first > $3 ? first : $3)) last=$((last < $3 + $4 ? last : $3 + $4))
		total=$((total + (last > first ? (last - first) / PAGE : 0)))
	done
	printf -v "$1" %d "$total"
}

test_hot_sets_from_1_to_256_mib_are_within_5_percent() {
	local size

	attach "${BRISK[@]}"
	puppet 288M
	for size in 1 16 256; do
		expect_hot_set "$size"
	done
	expect_near ws.resident_bytes '288 * MiB' 1
}

test_a_loop_that_lives_in_the_tlb_is_counted_and_kept() {
	local faults

	attach policy=wsclock "${BRISK[@]}"
	worker 4M loop,size=128K
	await_cpu "$PID" 300
	settle 'ws.wss_bytes >= 128 * KiB && ws.wss_bytes < 256 * KiB'
	reclaim 3M
	expect_answer "$PID" 'mapped 0 128K' '== 128 * KiB'
	major_faults faults "$PID"
	expect "$faults < 8" 'ws.evicted_pages * PAGE >= 3 * MiB'
}

# An emulated CPU soon forgets its TLB anyway, so look for the flush itself.
test_a_sweep_flushes_the_tlb() {
	count_flushes
	attach "${BRISK[@]}"
	worker 4M loop,size=128K
	wait_for traced flush
}

# On arm64 the sixteen entries of such a folio share an accessed bit.
test_contiguous_entries_are_all_counted() {
	local sizes=/sys/kernel/mm/transparent_hugepage/hugepages folios

	override "$sizes-64kB/enabled" madvise
	override "$sizes-2048kB/enabled" never
	attach policy=wsclock "${BRISK[@]}"
	read -r folios <"$sizes-64kB/stats/anon_fault_alloc"
	worker 16M loop,size=8M --huge on
	expect "$(<"$sizes-64kB/stats/anon_fault_alloc") - $folios >= 256"
	settle_near ws.wss_bytes '8 * MiB' 5
	reclaim 7M
	expect_answer "$PID" 'mapped 0 8M' '== 8 * MiB'
	expect 'ws.evicted_pages * PAGE >= 7 * MiB'
	tell "$PID" verify
}

test_file_and_shared_mappings_are_measured() {
	attach "${BRISK[@]}"
	worker 16M loop,size=6M --file "$SCRATCH"
	settle_near "p$PID.wss_bytes" '6 * MiB' 5
	worker 16M loop,size=6M --shared
	settle_near ws.wss_bytes '12 * MiB' 5
}

test_huge_pages_are_measured_whole() {
	huge_pages
	attach "${BRISK[@]}"
	worker 32M loop,size=8M --huge on
	holds 'mem.anon_thp == 32 * MiB' || skip "the kernel gave no huge pages"
	settle_near ws.wss_bytes '8 * MiB' 5
	expect_near ws.resident_bytes '32 * MiB' 5
}

test_one_word_in_each_huge_page_errs_by_no_more_than_that_page() {
	huge_pages
	attach "${BRISK[@]}"
	worker 64K loop,size=16K --huge on --stride 2M
	await_cpu "$PID" 300
	settle 'ws.wss_bytes >= 16 * KiB && ws.wss_bytes < 8 * MiB + 256 * KiB'
}

test_splitting_huge_pages_during_sweeps_sharpens_the_figure() {
	huge_pages
	attach tau_ms=200 scan_ms=1 cpu_budget_pct=100
	worker 32M loop,size=3M --huge on
	settle 'ws.wss_bytes >= 3 * MiB && ws.wss_bytes < 5 * MiB'
	tell "$PID" split 2M
	settle_near ws.wss_bytes '3 * MiB' 5
	expect_near ws.resident_bytes '32 * MiB' 5
}

test_a_huge_untouched_mapping_costs_nothing() {
	local before

	attach "${BRISK[@]}"
	worker 2M loop
	settle_near ws.wss_bytes '2 * MiB' 10
	get before ws.history_bytes
	tell "$PID" reserve 1T
	settle_near ws.wss_bytes '2 * MiB' 10
	expect "ws.history_bytes <= $before + 8 * KiB"
}

test_hot_pages_scattered_over_a_terabyte_are_found() {
	attach "${BRISK[@]}"
	worker 1M loop --stride 4G
	await_cpu "$PID" 300
	settle 'ws.wss_bytes >= MiB && ws.wss_bytes < MiB + 256 * KiB'
	expect 'ws.tracked_pages <= (256 + 16) * 512'
}

test_a_sleeper_keeps_its_working_set_until_idle_ms() {
	local sleeper

	attach "${BRISK[@]}" idle_ms=86400000
	worker 8M loop
	sleeper=$PID
	settle_near "p$sleeper.wss_bytes" '8 * MiB' 5
	tell "$sleeper" stop
	worker 1M loop
	await_cpu "$PID" 600
	expect_near "p$sleeper.wss_bytes" '8 * MiB' 5
	configure idle_ms=100
	settle "p$sleeper.wss_bytes == 0"
	expect "p$sleeper.resident_bytes >= 8 * MiB"
}

test_the_working_set_includes_evicted_pages() {
	attach policy=wsclock tau_ms=60000 idle_ms=600000
	limit 8M
	worker 16M loop
	# The program itself is another megabyte.
	settle 'ws.wss_bytes >= 16 * MiB && ws.wss_bytes < 17 * MiB + 512 * KiB'
	expect 'ws.resident_bytes < 9 * MiB'
}

counts_once() {
	attach "${BRISK[@]}"
	worker 8M loop "$@"
	tell "$PID" fork loop
	settle_near "p$REPLY.wss_bytes" '8 * MiB' 5
	settle_near ws.wss_bytes '8 * MiB' 10
	expect_near ws.resident_bytes '8 * MiB' 15
}

test_shared_memory_counts_once() {
	counts_once --shared
}

test_copy_on_write_pages_count_once() {
	counts_once
}

test_a_new_mapping_inherits_no_history() {
	local base used

	attach tau_ms=600000 idle_ms=600000
	puppet 8M
	tell "$PID" address
	base=$REPLY
	sweep
	tell "$PID" discard 1M 4M
	sweep
	history_of used "$PID" $((base + MiB)) $((4 * MiB))
	expect "$used == 0"
	history_of used "$PID" "$base" $((8 * MiB))
	expect "$used == 4 * MiB / PAGE"
}

test_mremap_munmap_and_brk_during_sweeps_misplace_no_history() {
	local old base used

	attach policy=wsclock tau_ms=200 scan_ms=1 cpu_budget_pct=100
	worker 8M loop,from=2M,size=2M
	tell "$PID" address
	old=$REPLY
	tell "$PID" churn 100
	base=$REPLY
	settle_near ws.wss_bytes '2 * MiB' 10
	history_of used "$PID" $((base + 2 * MiB)) $((2 * MiB))
	expect "$used == 2 * MiB / PAGE"
	history_of used "$PID" "$old" $((8 * MiB))
	expect "$used == 0" 'ws.resident_bytes < 9 * MiB' 'ws.tracked_pages < 16 * 512'
	tell "$PID" verify
}

test_history_costs_at_most_8_bytes_a_page() {
	attach
	puppet 128M
	sweep
	expect_near 'ws.tracked_pages * PAGE' '128 * MiB' 15
	expect 'ws.history_bytes >= ws.tracked_pages' 'ws.history_bytes <= 8 * ws.tracked_pages'
}

test_sampling_keeps_within_its_cpu_budget() {
	local start end spent

	attach scan_ms=1 cpu_budget_pct=4
	worker 16M loop
	await_more ws.sweeps 2
	now_ms start
	get spent ws.sample_cpu_us
	await_more ws.sweeps 8
	get spent "ws.sample_cpu_us - $spent"
	now_ms end
	# Half as much again, as the last sweep may not have been paid for yet.
	expect "$spent > 0" "$spent <= ($end - $start) * 60 + 2 * ws.sweep_last_us"
}

test_the_cpu_budget_also_covers_what_processes_pay() {
	local start end

	# Setting 65,536 accessed bits again is reckoned at 16 ms, which is 2% of 819 ms.
	attach scan_ms=1 cpu_budget_pct=2
	worker 256M loop
	await_cpu "$PID" 500
	await_more ws.sweeps 1
	now_ms start
	await_more ws.sweeps 6
	now_ms end
	# One period is left out, as the first sweep may have been noticed late.
	expect "$end - $start >= 5 * 819"
}

run_tests "$@"
