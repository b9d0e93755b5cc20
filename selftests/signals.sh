#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Which signals a suspension puts off, once a timer has used up the escapes.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# park_with_timer SIGNAL [COMMAND...]: $VICTIM is told that, and ends up suspended.
park_with_timer() {
	local number

	number=$(kill -l "$1")
	start_runner
	worker 10M uniform
	(($# == 1)) || tell "$PID" "${@:2}"
	tell "$PID" timer "$number" 20ms
	await_parked "$PID"
}

# expect_prompt_end SIGNAL: long before its turn, which is up to a minute away.
expect_prompt_end() {
	kill "-$1" "$VICTIM"
	await_cpu "$RUNNER" $((1000 * WSCLOCK_SLOW))
	expect "!p$VICTIM.is_suspended"
	wait "$VICTIM" || (($? == ${2-0})) || fail "it ended with the wrong status"
}

# quits_on WAY SIGNAL
quits_on() {
	park_with_timer ALRM quit_on "$1" "$(kill -l "$2")"
	expect_prompt_end "$2"
}

test_a_handled_sigterm_is_not_put_off() {
	quits_on handler TERM
}

test_a_handled_sigusr1_is_not_put_off() {
	quits_on handler USR1
}

test_an_unhandled_sigterm_is_not_put_off() {
	park_with_timer ALRM
	expect_prompt_end TERM 143
}

test_a_sighup_for_sigwait_is_not_put_off() {
	quits_on sigwait HUP
}

test_a_sigint_for_a_signalfd_is_not_put_off() {
	quits_on signalfd INT
}

test_a_debugger_is_not_put_off() {
	park_with_timer ALRM
	outsider
	send "$OUTSIDER" debug "$VICTIM"
	await_cpu "$RUNNER" $((1000 * WSCLOCK_SLOW))
	read -rt 0 -u "${FROM[$OUTSIDER]}" || fail "the debugger still waits"
}

expect_no_escape() {
	local before

	get before ws.suspensions
	await_cpu "$RUNNER" 500
	expect "p$VICTIM.is_suspended" "ws.suspensions == $before"
}

test_a_timer_is_put_off_whatever_its_signal() {
	park_with_timer RTMIN
	expect_no_escape
}

test_a_sigterm_that_stays_blocked_buys_one_escape() {
	local before

	start_runner
	worker 10M uniform
	tell "$PID" deafen
	await_parked "$PID"
	get before ws.suspensions
	kill -TERM "$VICTIM"
	await "ws.suspensions > $before"
	await_parked "$VICTIM"
	expect_no_escape
}

run_tests "$@"
