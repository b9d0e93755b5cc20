# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Processes under test.  Each starts in $CG with huge pages off, unless its own
# options say otherwise.  See "wsload --help" and "echo help | wspuppet --size 4K".

declare -A TO=() FROM=()
CHANNELS=0

# spawn COMMAND...: start it with a pipe each way, and set $PID.
spawn() {
	local pipe=$STATE/pipe$((CHANNELS += 1)) to from

	mkfifo "$pipe".{in,out}
	"$@" <"$pipe.in" >"$pipe.out" &
	PID=$!
	exec {to}>"$pipe.in" {from}<"$pipe.out"
	TO[$PID]=$to FROM[$PID]=$from
}

# hang_up PID: close its pipes.
hang_up() {
	local to=${TO[$1]} from=${FROM[$1]}

	exec {to}>&- {from}<&-
}

# send PID WORD...
send() {
	printf '%s\n' "${*:2}" >&"${TO[$1]}" || fail "process $1 has ended"
}

# receive PID: its next line, in $REPLY.
receive() {
	read -rt "$PATIENCE" -u "${FROM[$1]}" && return
	(($? > 128)) || fail "process $1 has ended"
	fail "process $1 did not answer in $PATIENCE s;$(awk '{ print " state", $3, "faults", $10, $12,
		"ticks", $14, $15, "CPU", $39 }' "/proc/$1/stat")"
}

# tell PID COMMAND...: have a puppet do something; the answer is in $REPLY.
tell() {
	send "$@"
	receive "$1"
}

# puppet SIZE [OPTION...]: returns after the fill, with $PID set.
puppet() {
	spawn wspuppet --cgroup "$CG" --huge off --seed "$CHANNELS" --size "$@"
	receive "$PID"
}

# worker SIZE STAGE [OPTION...]: a puppet that keeps running a pattern.
worker() {
	puppet "$1" "${@:3}"
	tell "$PID" start "$2"
}

# outsider: a small puppet outside the test's cgroups, as $OUTSIDER.
outsider() {
	local PID

	spawn wspuppet --size 4K
	receive "$PID"
	OUTSIDER=$PID
}

# expect_answer PID COMMAND CONDITION, such as: "$PID" 'mapped 0 4M' '== 4 * MiB'
expect_answer() {
	tell "$1" "$2"
	holds "$REPLY $3" || fail "expected '$2' to give $3, not $REPLY"
}

# start_load ARGUMENT...: wsload, running when this returns, with $PID set.
start_load() {
	spawn wsload --cgroup "$CG" --huge off --barrier --verify "$@"
	receive "$PID"
	kill -USR1 "$PID"
}

# finish_load PID: stop a wsload and have it check its pages.
finish_load() {
	kill "$1" 2>/dev/null || true
	wait "$1" || fail "wsload ended with status $?"
}

# run_load ARGUMENT...: wsload from start to end; its report is in $TMP/load.
run_load() {
	wsload --cgroup "$CG" --huge off --verify "$@" >"$TMP/load" ||
		fail "wsload ended with status $?"
}

# inside COMMAND...: run any program in $CG.
inside() (
	echo 0 >"$CG/cgroup.procs"
	exec "$@"
)

# end_process PID
end_process() {
	kill -KILL "$1"
	wait "$1" 2>/dev/null || true
}

# A daemon may still be in it, or be ending at this moment.
remove_freezer() {
	local task

	while read -r task; do
		echo "$task" 2>/dev/null >"$TMP/freezer/tasks" || true
	done <"$FREEZER/tasks"
	rmdir "$FREEZER" 2>/dev/null
}

# put_in_freezer TASK: cgroup v1's, which alone stops a task inside the kernel.
put_in_freezer() {
	mkdir "$TMP/freezer"
	mount -t cgroup -o freezer none "$TMP/freezer" || skip "this kernel has no v1 freezer"
	defer umount "$TMP/freezer"
	mkdir "$FREEZER"
	defer wait_for remove_freezer
	put "$FREEZER/tasks" "$1"
}

# freezer_is FROZEN|THAWED: ask for that, and say whether it has come about.
freezer_is() {
	local found

	put "$FREEZER/freezer.state" "$1"
	slurp found "$FREEZER/freezer.state"
	[ "$found" = "$1" ]
}

# await_cpu PID MS: until the module has seen the process run for so much longer.
await_cpu() {
	await "p$1.listed"
	await_more "p$1.cpu_ms" "$2"
}

# task_field VARIABLE PID NUMBER: from /proc/PID/stat, numbered as in proc(5).
task_field() {
	local _fields

	slurp _fields "/proc/$2/stat"
	read -ra _fields <<<"${_fields##*) }"
	printf -v "$1" %s "${_fields[$3 - 3]}"
}

# major_faults VARIABLE PID: by the kernel's count.
major_faults() {
	task_field "$1" "$2" 12
}

# refused ERRNO FILE TEXT: a write fails in that way, and leaves a reason.
refused() {
	local -A errno=([ENOENT]=2 [ESRCH]=3 [EBUSY]=16 [ENOTDIR]=20 [EINVAL]=22 [ENOSPC]=28
			[ERANGE]=34 [ENAMETOOLONG]=36 [EOPNOTSUPP]=95)

	[ -n "${OUTSIDER-}" ] || outsider
	tell "$OUTSIDER" write "$2" "$3"
	((REPLY == errno[$1])) || fail "writing '${3:0:60}' to $2 gave errno $REPLY, not $1"
	slurp REASON "$PROC/last_error"
	expect_match "$REASON" '[a-z]{3}.* '
}

# Where faults are slow, a second's working sets would be small enough to fit.
stretch_tau() {
	((WSCLOCK_SLOW == 1)) || configure "tau_ms=$((1000 * WSCLOCK_SLOW))"
}

# crowd COUNT SIZE [OPTION...]: workers that use all their memory, in $CROWD.
crowd() {
	stretch_tau
	CROWD=()
	while ((${#CROWD[@]} < $1)); do
		puppet "${@:2}"
		CROWD+=("$PID")
	done
	tell_crowd start uniform
}

# tell_crowd COMMAND...: all at once, since some may be suspended.
tell_crowd() {
	local pid

	for pid in "${CROWD[@]}"; do
		send "$pid" "$@"
	done
	for pid in "${CROWD[@]}"; do
		receive "$pid"
	done
}

# start_runner: $RUNNER needs most of the cgroup and has the highest priority.  A
# rival with the lowest, once it has had a turn, waits longer than any test does.
# shellcheck disable=SC2120
start_runner() {
	attach policy=wsclock allocation=equal load_control=1 max_suspend_ms=60000 "$@"
	# A turn lasts six times as long as prepaging does, which there would be minutes.
	((WSCLOCK_SLOW == 1)) || configure prepage=0
	worker 10M uniform
	RUNNER=$PID
	configure "procs=$RUNNER priority=1000"
}

# await_parked PID: squeeze the cgroup until that process waits for its second turn.
await_parked() {
	local before=-1 turn

	VICTIM=$1
	configure "procs=$VICTIM priority=1"
	limit 12M
	# If it has yet to have its first, it gets that when the runner's turn ends.
	until holds "ws.suspensions == $before && p$VICTIM.is_suspended"; do
		# How long the turn is to be is known only once the runner is loaded.
		await "p$VICTIM.is_suspended && p$RUNNER.is_running"
		get before ws.suspensions
		get turn ws.turn_ms
		await_cpu "$RUNNER" $((turn + 100))
	done
}

# park_one: leaves $RUNNER running and $VICTIM suspended.
park_one() {
	start_runner
	worker 10M uniform
	await_parked "$PID"
}
