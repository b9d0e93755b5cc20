# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Measuring working sets, predicting faults, and returning cold memory.

BIG_MACHINE=4800

# hold ARGUMENT...: start a wshold for all the runs of a case.
hold() {
	start exec wshold "$@"
	await_line 'ready *'
	echo "${pids[0]}" >"$WORK/holder"
}

time_our_sweep() {
	local before=${EPOCHREALTIME/./}

	echo 1 >"/sys/kernel/debug/wsclock/${ws##*/}/sweep"
	REPLY=$((${EPOCHREALTIME/./} - before))
}

# The first sweep finds every page used, so wait for a window and two more.  On
# 6.1 it is also slow, and the CPU budget would make up for that with a long pause.
our_wss() {
	await "$ws/stat" sweeps 'REPLY >= 1'
	time_our_sweep
	nap_ms 1500
	field "$ws/stat" sweeps
	await "$ws/stat" sweeps "REPLY >= $((REPLY + 2))" 180
	field "$ws/stat" wss_bytes
}

# run_wss MIB
run_wss() {
	local truth=$(($1 << 20)) error

	case $contender in
	damon) damon_wss "$(<"$WORK/holder")" ;;
	clear_refs) pick "$(wsrefs 1s "$(<"$WORK/holder")")" referenced_bytes ;;
	*) our_wss ;;
	esac
	note wss_bytes "$REPLY"
	error=$((REPLY > truth ? REPLY - truth : truth - REPLY))
	note_ratio error_pct $(((error * 1000 + truth / 2) / truth)) 10
}

# wss LAYOUT HOT_MIB MIB [KEY=VALUE...]
wss() {
	define "wss-$2m-$1" "A $1 working set of $2 MiB in $3 MiB" settings=plain once=all \
		contenders="observe clear_refs damon" hold="hold $1 $3M $2M" run="run_wss $2" "${@:4}"
	target observe error_pct max 3
	target observe error_pct excess 0 "clear_refs damon"
}

for layout in contiguous scattered; do
	wss "$layout" 1 64
	wss "$layout" 32 128
done
amend wss-32m-scattered headline=error_pct quick=1
wss contiguous 1024 1280 machine=$BIG_MACHINE
wss scattered 1024 2048 machine=$BIG_MACHINE

# run_sweep MIB: time the second of two sweeps, with every page used before each.
run_sweep() {
	local members

	mapfile -t members <"$CG/cgroup.procs"
	[ -z "$ws" ] || tune scan_ms=60000
	for _ in first second; do
		kill -USR1 "$(<"$WORK/holder")"
		await_line 'ready *'
		if [ -n "$ws" ]; then
			time_our_sweep
		else
			pick "$(wsrefs 0ms "${members[@]}")" busy_us
		fi
	done
	note sweep_us "$REPLY"
	[ -n "$ws" ] || return 0
	field "$ws/stat" resident_bytes
	((REPLY >= $1 << 20)) || fail "the sweep found only $REPLY bytes"
}

# run_sparse MIB: also sweep with and without the untouched mapping, turn about,
# and compare the fastest of each.
run_sparse() {
	local i best=()

	run_sweep "$1"
	[ -n "$ws" ] || return 0
	for ((i = 0; i < 10; i++)); do
		kill -USR2 "$(<"$WORK/holder")"
		await_line 'ready *'
		time_our_sweep
		((REPLY > ${best[i % 2]-REPLY})) || best[i % 2]=$REPLY
	done
	note_ratio sparse_cost "${best[1]}" "${best[0]}"
}

# sweep NAME TITLE MIB PROCESSES UNTOUCHED_GIB [KEY=VALUE...]
sweep() {
	define "$1" "One sweep of $2" settings=plain machine=$BIG_MACHINE once=all \
		contenders="observe clear_refs" hold="hold crowd $3M $4 $5" \
		run="run_sweep $(($3 * $4))" "${@:6}"
	target observe sweep_us within 0.5 clear_refs
}

# Linear is taken to mean at most 1.25 times the cost for each page or process.
sweep sweep-400m "400 MiB" 400 1 0 headline=sweep_us quick=1
sweep sweep-4g "4 GiB" 4096 1 0
target observe sweep_us within 12.8 sweep-400m/observe
sweep sweep-sparse "400 MiB beside an untouched 1 TiB" 400 1 1024 run="run_sparse 400"
target observe sparse_cost max 1.1
sweep sweep-50 "50 processes of 1 MiB" 1 50 0
sweep sweep-500 "500 processes of 1 MiB" 1 500 0
target observe sweep_us within 12.5 sweep-50/observe

# progress_to KEY VALUE: follow the load until its progress shows that much,
# and the line is its latest.
progress_to() {
	until await_line 'progress *' && pick "$line" "$1" && ((${REPLY%.*} >= $2)) &&
		! read -rt 0 -u "$events"; do
		:
	done
}

# misses_of PID: a miss through pread is no fault, but a read.
misses_of() {
	local stat

	if [ -n "$through" ]; then
		field "/proc/$1/io" read_bytes
		REPLY=$((REPLY / 4096))
	else
		read -ra stat <"/proc/$1/stat"
		REPLY=${stat[11]}
	fi
}

# load_at MIB PATTERN MS: run a load of 32 MiB under that limit until it has
# settled, then set $touches, $faults and $ms for about MS more.
load_at() {
	echo "$1M" >"$CG/memory.max"
	pids=()
	# shellcheck disable=SC2086
	start_load --size 32M --progress 100ms $through "$2"
	kill -USR1 "${pids[0]}"
	progress_to touches $((1000 * $1))
	misses_of "${pids[0]}"
	faults=$REPLY
	pick "$line" touches
	touches=$REPLY
	pick "$line" time_ms
	ms=${REPLY%.*}

	progress_to time_ms $((ms + $3))
	ms=$((${REPLY%.*} - ms))
	misses_of "${pids[0]}"
	faults=$((REPLY - faults))
	pick "$line" touches
	touches=$((REPLY - touches))
}

# predicted_faults BYTES: a second, interpolated between the curve's rows.
predicted_faults() {
	local size rate last_size=0 last_rate=''

	while read -r size rate _; do
		[[ $size == [0-9]* ]] || continue
		rate=${rate%.*}
		: "${last_rate:=$rate}"
		if ((size >= $1)); then
			REPLY=$((rate + (last_rate - rate) * (size - $1) / (size - last_size)))
			return
		fi
		last_size=$size last_rate=$rate
	done <"$WORK/curve"
	REPLY=${last_rate:?the miss curve is empty}
}

# measure_at MIB PATTERN: set $touches and $faults.  It is the kernel that evicts, whoever
# watches, so the contenders of a round are held to the same run.
measure_at() {
	local kept=$WORK/$name-$settings-$repeat-$1

	if [ ! -e "$kept" ]; then
		# Over less time, a mapped load's ratio scatters by much of the error allowed.
		load_at "$1" "$2" $((${#through} ? 500 : 2000))
		stop_loads
		echo "$touches $faults" >"$kept"
	fi
	read -r touches faults <"$kept"
}

# run_curve PATTERN [DIRECTORY]: observe at one limit, then compare the curve with runs at
# four.  Miss ratios are in ten-thousandths of the touches.  With DIRECTORY, through pread.
run_curve() {
	local mib touches faults ms per_s kernel predicted error worst=0 through=${2:+--writes 0 --pread --file $2}

	load_at 16 "$1" 3000
	echo "$(<"$ws/miss_curve")" >"$WORK/curve"
	# As wsctl size has it, a limit is the curve's size and the kernel's own memory.
	field "$CG/memory.stat" kernel
	kernel=$REPLY
	# The curve covers the whole run, so its rates are divided by that run's.  That of a
	# file leaves out the time in which it was first read.
	if [ -z "$through" ]; then
		pick "$line" time_ms
		ms=${REPLY%.*}
		pick "$line" touches
		touches=$REPLY
	fi
	per_s=$((touches * 1000 / ms))
	stop_loads
	for mib in 10 16 22 28; do
		predicted_faults $(((mib << 20) - kernel))
		predicted=$((REPLY * 10000 / per_s))
		measure_at "$mib" "$1"
		error=$((predicted - faults * 10000 / touches))
		note_ratio "real_at_$mib" "$faults" "$touches"
		note_ratio "predicted_at_$mib" "$predicted" 10000
		((${error#-} < worst)) || worst=${error#-}
	done
	note_ratio miss_error "$worst" 10000
}

# without_readahead COMMAND...: as "plain" has it for swap, so that each page read is a miss.
without_readahead() {
	local file=/sys/block/${SCRATCH_DISK##*/}/queue/read_ahead_kb

	# shellcheck disable=SC2064
	trap "echo $(<"$file") >$file" EXIT
	echo 0 >"$file"
	"$@"
}

# curve NAME TITLE ARGUMENTS
curve() {
	define "curve-$1" "The miss curve of $2" settings=plain contenders="observe watch" once=all \
		run="without_readahead run_curve $3"
	target watch miss_error max 0.02
	target observe miss_error max 0.03
}

for layout in uniform zipf; do
	curve "$layout" "$layout touches in 32 MiB" "$layout"
	curve "pread-$layout" "the same through pread" "$layout \$SCRATCH"
done
amend curve-zipf quick=1
