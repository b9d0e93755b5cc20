# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: measure a slowdown of a few percent.  The host's speed drifts by
# far more, and differs between its CPUs, so the job (0) is compared with a twin
# outside the cgroup (1) that has the same CPUs at nearly the same moments.

# A server takes turns with its twin on one CPU, and leaves the other to the client.
SERVER_CPU=1

# Sweeps go on while it waits, so it pays for more of them than one that never
# does.  With this many turns for each of the twin's, that is a third more.
SERVER_TURNS=3

twin_window_ms=$((BENCH_FULL ? 30000 : 4500))
spent_us=(0 0) served=(0 0)

# race_loads: both run throughout, and keep exchanging CPUs.
race_loads() {
	local report

	report=$(wsswap "${twin_window_ms}ms" "${pids[@]}")
	read -ra spent_us <<<"$report"
}

# alternate_redis KEYS: ask both in turn for the first so many keys over and over.
alternate_redis() {
	local report

	report=$(taskset -c $((!SERVER_CPU)) wsask "${twin_window_ms}ms" "$1" "$SERVER_TURNS" \
		"$REDIS_PORT" $((REDIS_PORT + 1)))
	read -r 'served[0]' 'spent_us[0]' 'served[1]' 'spent_us[1]' <<<"$report"
}

note_pace() {
	note total_per_s $((served[0] * 1000000 / spent_us[0]))
	note_ratio pace $((served[0] * 1000000 / spent_us[0])) $((served[1] * 1000000 / spent_us[1]))
}

# start_twin_loads ARGUMENT...: two of the same wsload, stopped until they race.
start_twin_loads() {
	local starter

	for starter in start start_outside; do
		"$starter" exec wsload --barrier --writes 10 --seed "$repeat" "$@"
		await_line 'ready *'
	done
	kill -STOP "${pids[@]}"
}

finish_twin_loads() {
	local report

	kill -TERM "${pids[@]}"
	kill -CONT "${pids[@]}"
	stop_loads
	for report in "${totals[@]}"; do
		pick "$report" touches
		[[ $report == "total pid=${pids[0]} "* ]] && served[0]=$REPLY || served[1]=$REPLY
	done
	note_pace
}

# run_twin_loads ARGUMENT...
run_twin_loads() {
	start_twin_loads "$@"
	begin
	race_loads
	end
	finish_twin_loads
}
