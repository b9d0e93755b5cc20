#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Why a call to reclaim stops waiting for the daemon, and why it seldom has to.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# As the tracepoint numbers the reasons.
readonly TIMEOUT=7
readonly SCHED_BATCH=3 SCHED_IDLE=5

hold_daemon() {
	put_in_freezer "$(pgrep -x "wsclock/$ID")"
}

waits_or_is_done() {
	local place

	slurp place "/proc/$1/wchan"
	[ "$place" = ws_request_sweep ] || read -rt 0 -u "${FROM[$1]}"
}

# The wait lasts only a second, so a slow machine may need several tries.
killed_while_waiting() {
	wait_for freezer_is THAWED
	await_more ws.sweeps 3
	outsider
	wait_for freezer_is FROZEN
	send "$OUTSIDER" write "$CG/memory.reclaim" 4K
	wait_for waits_or_is_done "$OUTSIDER"
	end_process "$OUTSIDER"
	hang_up "$OUTSIDER"
	holds 'ws.delegated_context > 0'
}

test_a_killed_caller_is_not_a_timeout() {
	attach policy=wsclock scan_ms=20
	hold_daemon
	wait_for killed_while_waiting
}

test_a_second_look_that_takes_too_long_is_a_timeout() {
	attach policy=wsclock scan_ms=60000
	hold_daemon
	reclaim 4K
	sweep
	expect 'ws.delegated_no_victim > 0' 'ws.delegated_timeout == 0'
	wait_for freezer_is FROZEN
	trace reclaim 'reason != 0'
	reclaim 4K
	expect_match "$(grep -m1 ' wsclock_reclaim: ' "$TRACING/trace")" " reason=$TIMEOUT "
}

has_normal_priority() {
	[[ $(ps -o cls=,ni= -p "$1") == *TS*-10 ]]
}

test_the_daemon_gives_way_and_is_not_starved_for_it() {
	local daemon i meek=$SCHED_IDLE

	# CFS would make it pay for the lowest priority.
	[[ $(uname -r) != 6.1.* ]] || meek=$SCHED_BATCH
	attach policy=wsclock
	daemon=$(pgrep -x "wsclock/$ID")
	for ((i = 0; i < $(nproc); i++)); do
		outsider
		tell "$OUTSIDER" start loop
	done
	worker 8M uniform
	probe p gave_way "sched_setattr_nocheck policy=+4(\$arg2):u32" \
		"common_pid == $daemon && policy == $meek"
	limit 6M
	await_more ws.sweeps 10
	wait_for traced gave_way
	expect_match "$(ionice -p "$daemon")" '^best-effort'
	await_more ws.sweeps 10
	expect 'ws.delegated_timeout == 0'
	limit max
	wait_for has_normal_priority "$daemon"
}

run_tests "$@"
