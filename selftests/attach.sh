#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Attaching and detaching cgroups.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# Each CPU pins the cgroup that it last charged, until it charges another.
dying_cgroups_are_gone() {
	local stat cpu

	for cpu in /sys/devices/system/cpu/cpu[0-9]*; do
		inside taskset -c "${cpu##*cpu}" true 2>/dev/null || true
	done
	slurp stat "$TOP/cgroup.stat"
	[[ $stat == *'nr_dying_descendants 0'* ]]
}

test_a_fresh_module_does_nothing() {
	reload_module
	nothing_attached
	! grep try_to_free_mem_cgroup_pages "$TRACING/enabled_functions" ||
		fail "reclaim is hooked with nothing attached"
}

test_attaching_starts_by_observing() {
	attach
	expect_match "$(<"$WS/policy")" '\[kernel\]'
	limit 12M
	puppet 16M
	await 'ws.resident_bytes > 8 * MiB'
	expect 'mem.pgsteal > 0' 'ws.evicted_pages == 0' 'ws.reclaim_calls > 0' \
		'ws.delegated_observing == ws.reclaim_calls' \
		'ws.reclaim_delegated == ws.reclaim_calls'
}

test_a_path_works_with_or_without_the_mount_point() {
	local short=${CG#"$CGROUPS"} path

	for path in "$CG" "$short" "$short/"; do
		echo "$path" >"$PROC/attach"
		expect_file "$WS/path" "$short"
		printf %s "$path" >"$PROC/detach"
		[ ! -e "$WS" ]
	done
}

test_odd_cgroup_names_stay_text() {
	local parent=${TOP#"$CGROUPS"}

	use_cgroup "$TOP/two words"
	attach
	expect_file "$WS/path" "$parent/two words"
	use_cgroup "$TOP/my\\x2dunit"$'\e[1m'
	attach
	expect_file "$WS/path" "$parent/my\\134x2dunit\\033[1m"
	refused EBUSY "$PROC/attach" "$CG"
	[[ $REASON != *$'\e'* ]] || fail "an escape code reached last_error"
	detach
}

test_several_cgroups_are_managed_apart() {
	attach policy=wsclock
	limit 8M
	worker 12M uniform
	use_cgroup "$TOP/second"
	attach
	limit 8M
	worker 12M uniform
	await 'ws.processes == 1'
	expect 'ws.evicted_pages == 0' 'mem.pgsteal > 0'
	use_cgroup "$TOP/test"
	await 'ws.processes == 1 && ws.evicted_pages > 3000'
	expect_our_choice
}

test_other_cgroups_are_left_to_the_kernel() {
	local bystander

	use_cgroup "$TOP/other"
	puppet 4M
	bystander=$PID
	use_cgroup "$TOP/busy"
	limit 8M
	worker 12M uniform
	use_cgroup "$TOP/test"
	attach policy=wsclock
	sweep
	expect 'ws.reclaim_calls == 0' 'ws.processes == 0'
	limit 8M
	puppet 16M
	expect_answer "$bystander" 'mapped 0 4M' '== 4 * MiB'
}

test_overlapping_attachments_are_refused() {
	child_cgroup below
	attach tau_ms=77
	refused EBUSY "$PROC/attach" "$CG"
	refused EBUSY "$PROC/attach" "$CG/below"
	refused EBUSY "$PROC/attach" "$TOP"
	refused EBUSY "$PROC/attach" /
	refused ENOENT "$PROC/detach" "$CG/below"
	expect_file "$WS/tau_ms" 77
}

test_bad_paths_are_refused_with_a_reason() {
	local long

	printf -v long '/%05000d' 0
	refused ENOENT "$PROC/attach" "$TOP/missing"
	expect_match "$REASON" missing
	refused ENOTDIR "$PROC/attach" "$CG/memory.max"
	refused ENAMETOOLONG "$PROC/attach" "$long"
	refused ENOENT "$PROC/detach" "$CG"
	! echo 2>/dev/null >"$PROC/attach" || fail "an empty path was accepted"
	nothing_attached
}

test_a_cgroup_without_the_memory_controller_is_refused() {
	mkdir "$CG/bare"
	refused EOPNOTSUPP "$PROC/attach" "$CG/bare"
	expect_match "$REASON" 'memory controller'
	nothing_attached
}

test_losing_the_memory_controller_is_harmless() {
	attach policy=wsclock
	limit 8M
	worker 12M uniform
	echo -memory >"$TOP/cgroup.subtree_control"
	tell "$PID" verify
	echo +memory >"$TOP/cgroup.subtree_control"
	limit 8M
	tell "$PID" run loop,passes=2,writes=100
	tell "$PID" verify
}

test_detaching_gives_reclaim_back() {
	attach policy=wsclock
	limit 8M
	worker 12M uniform --writes 50
	await 'ws.evicted_pages > 0'
	detach
	[ ! -e "$WS" ]
	[ ! -e "$DEBUGFS/$ID" ]
	await_more mem.pgsteal 1000
	tell "$PID" verify
}

test_a_removed_cgroup_detaches_itself_and_is_freed() {
	attach policy=wsclock
	limit 8M
	puppet 12M
	expect 'ws.evicted_pages > 0'
	end_process "$PID"
	# Swap slots and cached pages pin a cgroup too, so leave neither.
	without_swap
	reclaim 8M
	rmdir "$CG"
	wait_for nothing_attached
	use_cgroup "$TOP/other"
	wait_for dying_cgroups_are_gone
}

test_a_cgroup_made_again_starts_afresh() {
	local old=$WS

	attach policy=wsclock
	rmdir "$CG"
	use_cgroup "$CG"
	[ ! -e "$WS" ]
	attach
	expect_match "$(<"$WS/policy")" '\[kernel\]'
	wait_for test ! -e "$old"
}

test_the_root_cgroup_covers_everything() {
	local test=$CG

	limit 8M
	use_cgroup "$CGROUPS"
	attach policy=wsclock
	CG=$test
	puppet 16M
	await "p$PID.listed && p$$.listed"
	expect_our_choice
	expect '!p2.listed'
	tell "$PID" verify
}

test_parameters_attach_while_loading() {
	reload_module "attach=${CG#"$CGROUPS"}" policy=wsclock
	expect_match "$(<"$WS/policy")" '\[wsclock\]'
	limit 8M
	puppet 12M
	tell "$PID" verify
	expect_our_choice
}

test_bad_parameters_fail_the_load() {
	unload_module
	! load_module "attach=$TOP/missing" 2>/dev/null || fail "loaded with a missing cgroup"
	! load_module "attach=$CG" policy=best 2>/dev/null || fail "loaded with an unknown policy"
	[ ! -e "$PROC" ]
	[ ! -e "$DEBUGFS" ]
}

run_tests "$@"
