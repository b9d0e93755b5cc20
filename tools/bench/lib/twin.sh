# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: measure a slowdown of a few percent.  The host's speed drifts by
# far more, and differs between its CPUs, so the job (0) is compared with a twin
# outside the cgroup (1) that has the same CPUs at nearly the same moments.
#
# Twins can differ by a fifth with no module at all, but keep that difference for
# as long as they live.  So they race twice, and the races are compared.

TWIN_CG=$CG-twin

# A server takes turns with its twin on one CPU, and leaves the other to the client.
SERVER_CPU=1

# Sweeps go on while it waits, so it pays for more of them than one that never
# does.  With this many turns for each of the twin's, that is a third more.
SERVER_TURNS=3

race_ms=$((BENCH_FULL ? 30000 : 4500))

# For each race, the job's work a second and then the twin's.
rates=() spent_us=()

# start_twin_loads SIZE PATTERN: two of the same wsload, with a stage for each race.
start_twin_loads() {
	local CG=$CG

	mkdir -p "$TWIN_CG"
	echo "$(<"$CG/memory.max")" >"$TWIN_CG/memory.max"
	for CG in "$CG" "$TWIN_CG"; do
		start exec wsload --barrier --writes 10 --seed "$repeat" --size "$1" "$2" "$2"
		await_line 'ready *'
	done
	kill -STOP "${pids[@]}"
	kill -USR1 "${pids[@]}"
}

# race_loads MS: both run throughout, and keep exchanging CPUs.
race_loads() {
	local report

	report=$(wsswap "$1ms" "${pids[@]}")
	spent_us+=("${report% *}" "${report#* }")
	kill -USR2 "${pids[@]}"
}

# The stages of the first race were reported as the second began.
finish_twin_loads() {
	local i at

	kill -CONT "${pids[@]}"
	for i in 0 0 2 2; do
		await_line 'stage *'
		[[ $line == "stage pid=${pids[0]} "* ]] && at=$i || at=$((i + 1))
		pick "$line" touches
		rates[at]=$((REPLY * 1000000 / spent_us[at]))
	done
	stop_loads
}

# race_redis KEYS MS: ask both in turn for the first so many keys over and over.
race_redis() {
	local report

	report=$(taskset -c $((!SERVER_CPU)) wsask "$2ms" "$1" "$SERVER_TURNS" \
		"$REDIS_PORT" $((REDIS_PORT + 1)))
	read -ra report <<<"$report"
	rates+=($((report[0] * 1000000 / report[1])) $((report[2] * 1000000 / report[3])))
}

# The first sweeps of a full process cost more than later ones, and the CPU budget
# would make up for that by thinning out those of the race.
attach_for_race() {
	attach "$contender"
	[ -z "$ws" ] || await "$ws/stat" sweeps 'REPLY >= 2' || fail "the module does not sweep"
}

# note_pace: the job against its twin in the second race, over the same in the first.
note_pace() {
	note total_per_s "${rates[2]}"
	note_ratio pace $((rates[2] * rates[1] / rates[3])) "${rates[0]}"
}

# run_crossover SIZE PATTERN: the twin is attached in the first race, and the job in
# the second.  The cost then shows twice, so the pace is a square root.
run_crossover() {
	local squared root=10000

	detach
	start_twin_loads "$@"
	CG=$TWIN_CG attach_for_race
	race_loads "$race_ms"
	CG=$TWIN_CG detach

	attach_for_race
	begin
	race_loads "$race_ms"
	end
	finish_twin_loads

	squared=$(((rates[2] * 10000 / rates[3]) * (rates[1] * 10000 / rates[0])))
	for _ in {1..8}; do
		root=$(((root + squared / root) / 2))
	done
	note total_per_s "${rates[2]}"
	note_ratio pace "$root" 10000
}
