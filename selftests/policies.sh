#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every replacement policy, in the kernel.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

POLICIES=(adaptive wsclock ws clock nth-chance enhanced-clock nru fifo random sfifo lru mru nfu
	  mfu aging)

test_every_policy_evicts_when_switched_to_on_a_live_cgroup() {
	local policy offered

	attach
	choices offered policy
	expect "${#offered[@]} == ${#POLICIES[@]} + 1"
	limit 8M
	worker 12M uniform --writes 30
	for policy in "${POLICIES[@]}" kernel wsclock; do
		configure "policy=$policy"
		expect_match "$(<"$WS/policy")" "\\[$policy\\]"
		if [ "$policy" = kernel ]; then
			await_more ws.delegated_observing 5
		else
			await_more 'ws.evicted_pages - ws.evicted_unmapped_pages' 500
		fi
	done
	tell "$PID" verify
}

test_aliases_name_their_policies() {
	attach policy=second-chance
	expect_match "$(<"$WS/policy")" '\[clock\]'
	configure policy=lfu
	expect_match "$(<"$WS/policy")" '\[nfu\]'
}

# hot_left POLICY: leaves in $REPLY how much of a 4 MiB hot set survives a reclaim.
hot_left() {
	attach "policy=$1" "${BRISK[@]}"
	worker 12M loop,from=4M,size=4M
	settle_near ws.wss_bytes '4 * MiB' 5
	reclaim 1M
	await_more ws.sweeps 2
	tell "$PID" stop
	reclaim 4M
	tell "$PID" mapped 4M 4M
	set -- "$REPLY"
	end_process "$PID"
	detach
	REPLY=$1
}

test_policies_of_recency_and_frequency_keep_the_hot_set() {
	local policy

	for policy in adaptive ws lru aging nfu; do
		hot_left "$policy"
		((REPLY == 4 * MiB)) || fail "$policy left $REPLY bytes of the hot set"
	done
}

test_their_opposites_take_the_hot_set() {
	local policy

	for policy in mru mfu; do
		hot_left "$policy"
		((REPLY < MiB)) || fail "$policy left $REPLY bytes of the hot set"
	done
}

# Recency alone reads every page on every pass; the best possible is a fifth.
test_adaptive_keeps_part_of_a_loop() {
	local before

	no_swap_readahead
	attach policy=adaptive
	limit 16M
	puppet 20M
	tell "$PID" run loop,passes=4
	get before mem.workingset_refault_anon
	tell "$PID" run loop,passes=4
	expect "mem.workingset_refault_anon - $before < 4 * 20 * MiB / PAGE / 2"
}

# paging SIZE STAGE [KEY=VALUE...]: until 8,000 pages have come back.
paging() {
	no_swap_readahead
	attach policy=adaptive "${@:3}"
	limit 16M
	worker "$1" "$2" --writes 10
	await 'mem.workingset_refault_anon > 8000'
}

test_adaptive_fetches_ahead_of_a_shuffled_loop() {
	paging 32M shuffle
	await 'ws.prepaged_used > 2000 && mem.pgmajfault < mem.workingset_refault_anon - 1000'
	expect '8 * ws.prepaged_wasted < ws.prepaged_used'
	tell "$PID" verify
}

test_adaptive_does_not_fetch_ahead_of_random_touches() {
	paging 32M uniform
	expect 'ws.prepaged_wasted < mem.workingset_refault_anon / 20'
	expect 'ws.prepaged_pages < mem.workingset_refault_anon / 5'
}

test_nothing_is_fetched_ahead_with_prepage_off() {
	paging 32M loop prepage=0
	expect 'ws.prepaged_pages == 0'
}

# skew_over_huge_pages MODE ADVICE: every huge page is hot, but little of each.
skew_over_huge_pages() {
	override /sys/kernel/mm/transparent_hugepage/enabled "$1"
	attach policy=adaptive
	puppet 24M --huge "$2"
	holds 'mem.anon_thp >= 20 * MiB' || skip "the kernel gave no huge pages"
	limit 16M
	tell "$PID" start zipf
}

test_adaptive_splits_huge_pages_that_hide_cold_ones() {
	skew_over_huge_pages always default
	await 'ws.huge_splits > 0 && mem.anon_thp <= 2 * MiB'
	tell "$PID" verify
}

test_huge_pages_that_were_asked_for_are_not_split() {
	skew_over_huge_pages madvise on
	await 'mem.workingset_refault_anon > 3000'
	expect 'ws.huge_splits == 0'
}

run_tests "$@"
