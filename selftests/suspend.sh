#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A suspension is invisible, and ends as soon as it is in anyone's way.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

has_stopped() {
	local state

	task_field state "$1" 3
	[ "$state" = T ]
}

is_frozen() {
	[[ $(<"$1/cgroup.events") == *'frozen 1'* ]]
}

# read_until REGEX: gather the terminal's output in $SCREEN.
read_until() {
	until [[ ${SCREEN-} =~ $1 ]]; do
		receive "$TERMINAL"
		SCREEN+=$REPLY$'\n'
	done
}

# on_a_terminal [WRAPPER]: a foreground job is suspended, then gets a Ctrl-C.
on_a_terminal() {
	local program

	need script "$@"
	start_runner
	spawn script -qfc 'bash --norc -i' /dev/null
	TERMINAL=$PID
	program=$(command -v wsload)
	send "$TERMINAL" "$* $program --cgroup $CG --huge off --size 10M --progress 1s uniform;" \
		'echo "status=$?"'
	read_until 'progress pid=([0-9]+)'
	await_parked "${BASH_REMATCH[1]}"
	printf '\003' >&"${TO[$TERMINAL]}"
	read_until 'status=([0-9]+)'
	expect_match "$SCREEN" 'total pid=.*status=0'
	[[ $SCREEN != *Stopped* ]] || fail "the shell saw a stop: $SCREEN"
}

test_a_shell_sees_no_stop_and_ctrl_c_works() {
	on_a_terminal
}

test_sudo_sees_no_stop_and_ctrl_c_works() {
	need sudo
	# Where it is only unpacked, it belongs to whoever did that.
	[[ -z ${VM_KERNEL-} || -O /usr/bin/sudo ]] ||
		{ chown -R 0:0 /usr/{bin,libexec}/sudo /etc/sudo* && chmod 4755 /usr/bin/sudo; }
	on_a_terminal sudo
}

test_a_parent_sees_nothing() {
	local parent

	start_runner
	puppet 10M --shared
	parent=$PID
	tell "$parent" fork uniform
	await_parked "$REPLY"
	! has_stopped "$VICTIM" || fail "the process shows as stopped"
	configure load_control=0
	await 'ws.suspended == 0'
	expect_answer "$parent" stops '== 0'
}

test_every_thread_is_suspended() {
	local before

	start_runner
	worker 10M uniform
	tell "$PID" thread uniform
	tell "$PID" thread uniform
	await_parked "$PID"
	await_cpu "$RUNNER" 200
	# A thread left running would spend its time faulting, and little of it in user mode.
	get before "p$VICTIM.cpu_ms"
	await_cpu "$RUNNER" 400
	expect "p$VICTIM.is_suspended" "p$VICTIM.cpu_ms - $before <= 20"
}

held_with_the_daemon_frozen() {
	wait_for freezer_is THAWED
	await_parked "$VICTIM"
	wait_for freezer_is FROZEN
	holds "p$VICTIM.is_suspended"
}

# A zombie's mappings are empty, and the shell may have reaped it.
has_exited() {
	! read -r _ 2>/dev/null <"/proc/$1/maps"
}

# Turns end of themselves, so the daemon is kept from ending this one.
test_sigkill_ends_a_suspended_process() {
	start_runner
	worker 10M uniform
	VICTIM=$PID
	put_in_freezer "$(pgrep -x "wsclock/$ID")"
	await "p$VICTIM.listed"
	wait_for held_with_the_daemon_frozen
	disown "$VICTIM"
	kill -KILL "$VICTIM"
	# At max_suspend_ms it would leave anyway.
	PATIENCE=40 wait_for has_exited "$VICTIM"
	wait_for freezer_is THAWED
	await "ws.suspended == 0 && !p$VICTIM.listed"
}

test_job_control_reaches_a_suspended_process() {
	park_one
	kill -STOP "$VICTIM"
	wait_for has_stopped "$VICTIM"
	kill -CONT "$VICTIM"
	limit max
	tell "$VICTIM" verify
}

test_detaching_resumes_everyone() {
	park_one
	detach
	tell "$VICTIM" verify
}

test_unloading_resumes_everyone() {
	park_one
	unload_module
	tell "$VICTIM" verify
}

test_moving_to_another_cgroup_resumes() {
	park_one
	mkdir "$TOP/free"
	put "$TOP/free/cgroup.procs" "$VICTIM"
	tell "$VICTIM" touches
	await 'ws.suspended == 0'
}

test_the_freezer_freezes_and_thaws_a_suspended_process() {
	park_one
	put "$CG/cgroup.freeze" 1
	wait_for is_frozen "$CG"
	limit max
	put "$CG/cgroup.freeze" 0
	tell "$VICTIM" verify
}

test_unloading_does_not_wait_for_a_frozen_victim() {
	park_one
	put "$CG/cgroup.freeze" 1
	wait_for is_frozen "$CG"
	unload_module
	put "$CG/cgroup.freeze" 0
	tell "$VICTIM" verify
}

test_a_debugger_can_stop_a_suspended_process() {
	park_one
	outsider
	expect_answer "$OUTSIDER" "debug $VICTIM" '== 1'
	limit max
	tell "$VICTIM" verify
}

# lends_its_room KIND: the only running process comes to wait for the victim.  That also
# ends when turns are given up for doing no work, so look for the grant by which a sleeper
# shares memory and claims next to none, as it does only while turns go on.
lends_its_room() {
	start_runner idle_ms=86400000
	stretch_tau
	worker 10M uniform
	tell "$PID" hold "$1" "$TMP/lock"
	await_parked "$PID"
	trace grant "pid == $RUNNER && wss_pages < $((MiB / PAGE)) &&
		     grant_pages < $((8 * MiB / PAGE))"
	send "$RUNNER" take "$1" "$TMP/lock"
	send "$VICTIM" release "$1"
	receive "$RUNNER"
	! traced grant || return 0
	end_process "$RUNNER"
	end_process "$VICTIM"
	detach
	limit max
	return 1
}

waiter_gets_on() {
	[ "$1" != pipe ] || mkfifo "$TMP/lock"
	wait_for lends_its_room "$1"
}

test_a_waiter_for_the_victims_flock_gets_on() {
	waiter_gets_on flock
}

test_a_waiter_for_the_victims_futex_gets_on() {
	waiter_gets_on futex
}

test_a_reader_of_the_victims_pipe_gets_on() {
	waiter_gets_on pipe
}

run_tests "$@"
