# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: start jobs in the cgroup under test and measure them.  Starting
# a program is slow when emulated, so functions answer in $REPLY and use only
# what the shell has built in.

CG=/sys/fs/cgroup/bench
WORK=/tmp/bench
XFS=/run/xfs
# A run's exit status when it was cut off.
CUT_OFF=124
# The counted clock races while a program is read from the host.
SET_UP_MS=120000
[ "$VM_CLOCK" = wall ] || SET_UP_MS=36000000

declare -A at_start
pids=() stages=() totals=() running=0 part='' began_ms=''

fail() {
	echo "bench: $*" >&2
	exit 1
}

# note FIGURE VALUE: add to this run's result.
note() {
	echo "$1 $2" >>"$WORK/result"
}

# note_ratio FIGURE NUMERATOR DENOMINATOR
note_ratio() {
	printf -v REPLY %.4f "$(($2 * 10000 / $3))e-4"
	note "$1" "$REPLY"
}

now_ms() {
	REPLY=$((${EPOCHREALTIME/./} / 1000))
}

nap_ms() {
	printf -v REPLY %.3f "${1}e-3"
	read -r -t "$REPLY" -u "$silence" || true
}

# pick TEXT KEY: the number after "KEY " or "KEY=".
pick() {
	[[ $1 =~ (^|[[:space:]])$2:?[\ =]+([0-9.]+) ]] || fail "no $2 in '$1'"
	REPLY=${BASH_REMATCH[2]}
}

# field FILE KEY
field() {
	pick "$(<"$1")" "$2"
}

# await FILE KEY TEST [SECONDS]: until arithmetic on $REPLY, the key's value, holds.
await() {
	local deadline=$((SECONDS + ${4:-30}))

	until field "$1" "$2" && (($3)); do
		((SECONDS < deadline)) || return 1
		nap_ms 20
	done
}

set_up_jobs() {
	mkdir -p "$WORK"
	exec {silence}<> <(:)
}

mount_file_systems() {
	[ ! -d "$XFS" ] || return 0
	mkdir "$XFS"
	mkfs.xfs -qK -l size=64m "$SPARE_DISK"
	vm-patch mount -t xfs "$SPARE_DISK" "$XFS"
}

# Jobs print to one pipe, which is new with each cgroup.
new_events() {
	exec {events}<> <(:)
}

make_cgroup() {
	mkdir "$CG"
	[[ -z $limit || $contender == unlimited ]] || echo "${limit}M" >"$CG/memory.max"
	new_events
}

remove_cgroup() {
	echo 1 >"$CG/cgroup.kill"
	await "$CG/cgroup.events" populated '!REPLY' || fail "a killed job does not end"
	rmdir "$CG"/[0-9]*/ 2>/dev/null
	rmdir "$CG"
	exec {events}>&-
}

# When the machine is short, the OOM killer is to take a job and not this shell.
in_cgroup() {
	echo 1000 >/proc/self/oom_score_adj
	echo 0 >"$CG/cgroup.procs" && "$@"
}

# start COMMAND...: run a command that ends in exec as a job in the cgroup.
start() {
	start_outside in_cgroup "$@"
}

# The shell's own notice of a killed job is dropped; its status tells.
start_outside() {
	{
		set +e
		("$@" 2>&3)
		echo "exit $?"
	} 3>&2 2>/dev/null 1>&"$events" &
	running=$((running + 1))
}

# next_line: take in the next line from any job; fail at the time limit.
next_line() {
	local wait

	now_ms
	((deadline_ms > REPLY)) || return
	printf -v wait %.3f "$((deadline_ms - REPLY))e-3"
	# A timeout can fall in the middle of a line.
	IFS= read -r -t "$wait" -u "$events" line || { part+=$line && return 1; }
	line=$part$line part=
	case $line in
	"ready pid="*) pids+=("${line#*=}") ;;
	"stage "*) stages+=("$line") ;;
	"total "*) totals+=("$line") ;;
	"exit 0") running=$((running - 1)) ;;
	"exit "*) fail "a job ended with status ${line#* }" ;;
	esac
}

allow_ms() {
	now_ms
	deadline_ms=$((REPLY + $1))
}

# need_line WHAT: a measurement that reaches its time limit meanwhile is cut off.
need_line() {
	[ -n "$began_ms" ] || allow_ms "$SET_UP_MS"
	! next_line || return 0
	[ -n "$began_ms" ] || fail "waited in vain for $1"
	end
	exit "$CUT_OFF"
}

# await_line PATTERN: leave the line in $line.
await_line() {
	line=
	# shellcheck disable=SC2053
	until [[ $line == $1 ]]; do
		[[ $line != 'exit 0' ]] || ((running)) || fail "no job printed '$1'"
		need_line "a job to print '$1'"
	done
}

# await_jobs LEFT: until only so many run.
await_jobs() {
	while ((running > $1)); do
		need_line "a job to end"
	done
}

# take_turn: the contender "serial" starts a job only when the last has ended.
take_turn() {
	[ "$contender" != serial ] || await_jobs 0
}

# start_load ARGUMENT...: start wsload, and wait until it has filled its memory.
start_load() {
	start exec wsload --barrier --writes 10 --seed "$((repeat * 100 + running))" "$@"
	await_line 'ready *'
}

# Traffic is counted at the disks, so that it includes whatever a policy reads
# ahead, in whichever thread.
read_counters() {
	local -n counters=$1
	local disk io key

	for disk in "$SCRATCH_DISK" "$SPARE_DISK" "$SWAP_DEVICE"; do
		read -ra io <"/sys/block/${disk##*/}/stat"
		counters["pages_read"]=$((${counters["pages_read"]-0} + io[2] / 8))
		counters["pages_written"]=$((${counters["pages_written"]-0} + io[6] / 8))
	done
	count_host_requests
	counters["host_requests"]=$REPLY
	field "$CG/memory.stat" pgmajfault
	counters["major_faults"]=$REPLY
	field "$CG/memory.pressure" total
	counters["stall_us"]=$REPLY
	[ -n "$ws" ] || return 0
	field "$ws/stat" evicted_pages
	counters["evicted"]=$REPLY
	field "$ws/stat" delegated_pages
	counters["delegated"]=$REPLY
	for key in sample_cpu_us reclaim_cpu_us; do
		field "$ws/stat" "$key"
		counters["module_us"]=$((${counters["module_us"]-0} + REPLY))
	done
}

# begin: start measuring, and release the loads that wait.
begin() {
	read_counters at_start
	set_ttl 1000
	allow_ms "$time_limit_ms"
	began_ms=$REPLY
	((${#pids[@]} == 0)) || kill -USR1 "${pids[@]}"
}

# end: stop measuring, and leave the time taken in $elapsed_ms.
end() {
	local -A at_end
	local key ours all

	now_ms
	elapsed_ms=$((REPLY - began_ms))
	set_ttl 0
	read_counters at_end
	began_ms=
	((at_end[host_requests] == at_start[host_requests])) ||
		fail "$name waited for a file of the host, so its time is unknown; see uses_NAME"
	note time_ms "$elapsed_ms"
	for key in pages_read pages_written major_faults; do
		note "$key" $((at_end[$key] - at_start[$key]))
	done
	note stall_ms $(((at_end[stall_us] - at_start[stall_us]) / 1000))
	[ -n "$ws" ] || return 0
	key=$((at_end[module_us] - at_start[module_us]))
	note_ratio module_cpu_ms "$key" 1000
	note_ratio module_cpu_pct "$key" $((elapsed_ms * 10))
	ours=$((at_end[evicted] - at_start[evicted]))
	all=$((ours + at_end[delegated] - at_start[delegated]))
	((!all)) || note_ratio our_choice_pct $((ours * 100)) "$all"
}

# finish LEFT: measure until only LEFT jobs run, or to the time limit.
finish() {
	await_jobs "$1"
	end
}

# stop_loads: end every wsload now, and gather their reports in $totals.
stop_loads() {
	kill -TERM "${pids[@]}" 2>/dev/null || true
	await_jobs 0
}

# note_load REPORT KEY...: note figures as wsload itself measured them.
note_load() {
	local key

	for key in "${@:2}"; do
		pick "$1" "$key"
		note "$key" "$REPLY"
	done
}

# run_load ARGUMENT...: measure one wsload from its fill to its end.
run_load() {
	start_load "$@"
	begin
	finish 0
	note_load "${totals[0]}" time_ms p99_us
}
