#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The advice of size and metrics, and what wss says of a cgroup.

# shellcheck source=tools/wsctl/tests/lib.bash
. "${0%/*}/lib.bash"

# fake_peaks WATCHED_MS BLIND_MS: the last minute needed 32M, the hour 64M and the day 128M.
fake_peaks() {
	local period mib=32

	echo 'period_s watched_ms blind_ms size_bytes faults_per_cpu_s age_s' >"$WS/peak_curves"
	for period in 60 3600 86400; do
		printf "$period $1 $2 %s\n" "$((8 * MiB)) 4294967295 0" \
			"$((mib * MiB / 2)) 251 $((period / 2))" "$((mib * MiB)) 250 1" \
			"$((256 * MiB)) 0 0" >>"$WS/peak_curves"
		mib=$((2 * mib))
	done
}

# advises MIB CONFIDENCE CAUSES [OPTION...]
advises() {
	gives 0 size -d 1ms --json "${@:4}" /app
	json "[.limit_bytes / 1048576, .confidence, ([.doubts[].cause] | join(\" \"))] ==
	      [$1, \"$2\", \"$3\"]"
}

# keep_raising FILE KEY STEP: until the test ends.
keep_raising() {
	local n=0

	while sleep 0.01; do
		sed "s/^$2 .*/$2 $((n += $3))/" "$1" >"$1.new"
		mv "$1.new" "$1"
	done
}

# The fake cgroup uses no CPU, so it counts as 1%: 2 faults a second of 200 us
# each are a slowdown of 4%.  The kernel's memory adds 2M.
test_size_takes_the_first_point_that_is_fast_enough() {
	gives 0 size -d 1ms /app
	expect_match "$OUT" 'at most 5% slowdown: 34M.*4\.0%.*200us \(measured\)'
	gives 0 size -d 1ms --slowdown 3% --json /app
	json '.limit_bytes == 66 * 1048576 and .slowdown_pct == 0'
	gives 0 size -d 1ms --fault-time 10us --curve /app
	expect_match "$OUT" 'slowdown: 18M.* 10M +900 +90\.0%'
	gives 0 size -d 1ms --fault-time 1us --slowdown 50% /app
	expect_match "$OUT" 'slowdown: 18M'
	sed -i '$d' "$WS/miss_curve"
	refuses 1 'even 34M' size -d 1ms --slowdown 1% /app
}

test_size_waits_for_a_curve() {
	mv "$WS/miss_curve" curve
	put "$WS/miss_curve" 'size_bytes faults_per_s' '65536 0'
	fake_sweeps &
	in_background size -d 1ms /app
	wait_for grep -qs 'no miss curve yet' err
	mv curve "$WS/miss_curve"
	ends_with 0
	expect_match "$OUT" 'slowdown: 34M'
}

test_size_does_not_wait_for_ever() {
	put "$WS/miss_curve" 'size_bytes faults_per_s' '65536 0'
	fake_sweeps &
	refuses 1 'uses no page twice' size -d 1ms /app
	put "$CG/cgroup.events" 'populated 0'
	refuses 1 'has no processes' size -d 1ms /app
}

test_size_lets_a_young_history_grow() {
	echo 'attached_ms 8500' >>"$WS/stat"
	gives 0 size /app
	expect_match "$ERR" 'only just been attached; observing it for 1.5s'
}

test_an_idle_cgroup_gets_only_a_guess() {
	advises 34 low idle
	json '.watched_ms == 0'
	gives 0 size -d 1ms /app
	expect_match "$OUT" 'confidence +low.*has been idle.*This is a guess'
}

test_the_longest_period_decides_and_shows_when_its_peak_was() {
	fake_peaks 600000 0
	advises 130 high ''
	json '.peak_age_ms == 43200000 and .recent_limit_bytes == 34 * 1048576 and
	      .watched_ms == 600000 and .slowdown_pct == 5'
	advises 66 high '' --over 5min
	advises 34 high '' --over 1min
	json '.peak_age_ms == null'
	advises 34 low idle --over 10s
	gives 0 size -d 1ms /app
	expect_match "$OUT" 'peak +12h ago; the last seconds need 34M.*To set it:.*MemoryMax=130M.*--memory=130m.*memory: 130Mi}}$'
}

test_a_peak_is_given_for_a_cgroup_that_has_since_emptied() {
	fake_peaks 600000 0
	put "$WS/miss_curve" 'size_bytes faults_per_s' '65536 0'
	put "$CG/cgroup.events" 'populated 0'
	advises 130 high ''
}

test_a_short_watch_and_an_assumed_fault_time_lower_the_confidence() {
	fake_peaks 2000 0
	advises 130 low short_watch
	fake_peaks 20000 0
	advises 130 medium short_watch
	fake_peaks 600000 0
	sed -i /^fault_service_us/d "$WS/stat"
	advises 66 medium fault_time_assumed
	advises 130 high '' --fault-time 200us
	echo "anon_thp $((40 * MiB))" >>"$CG/memory.stat"
	advises 130 medium huge_pages --fault-time 200us
}

# The cgroup has 60M now.
test_work_that_cannot_be_seen_keeps_what_it_has() {
	fake_peaks 600000 100000
	advises 34 medium blind --over 1min
	fake_peaks 600000 700000
	advises 60 low blind --over 1min
	rm "$WS/peak_curves"
	echo "growing_bytes $((13 * MiB))" >>"$WS/stat"
	advises 60 low growing
	sed -i 's/^growing_bytes .*/degraded 1/' "$WS/stat"
	advises 60 low degraded
	sed -i /^degraded/d "$WS/stat"
	echo "file $((20 * MiB))" >>"$CG/memory.stat"
	echo 0 >"$WS/track_cache"
	advises 60 low cache_untracked
}

test_what_changes_during_the_watch_is_noticed() {
	echo 'anon 0' >>"$CG/memory.stat"
	echo 'cache_unplaced_uses 0' >>"$WS/stat"
	keep_raising "$CG/memory.stat" anon $((2 * MiB)) &
	keep_raising "$WS/stat" cache_unplaced_uses 1000 &
	advises 60 low 'growing cache_unplaced' -d 1500ms
}

# 1M of the 50M that only swap could take was used lately, and so is part of the 32M.
test_without_swap_the_limit_holds_all_anonymous_memory() {
	printf '%s\n' "anon $((40 * MiB))" "shmem $((10 * MiB))" >>"$CG/memory.stat"
	advises 34 low idle
	json '.limit_without_swap_bytes == 83 * 1048576'
	put "$WSCTL_ROOT/sys/fs/cgroup/memory.swap.max" 0
	advises 83 low 'idle no_swap'
	rm "$WSCTL_ROOT/sys/fs/cgroup/memory.swap.max"
	put "$WSCTL_ROOT/proc/meminfo" 'SwapTotal:  0 kB'
	advises 83 low 'idle no_swap'
}

test_work_that_comes_and_goes_keeps_the_most_that_it_had() {
	echo 'degraded 1' >>"$WS/stat"
	while sleep 0.05; do
		echo $((90 * MiB)) >current && mv current "$CG/memory.current"
		sleep 0.05
		echo $((10 * MiB)) >current && mv current "$CG/memory.current"
	done &
	advises 90 low degraded -d 1s
}

# show STAT...: of the test's own making, in place of the fake's.
show() {
	put "$WS/stat.new" 'fault_service_us 200' 'process_sweeps 9' "$@"
	mv "$WS/stat.new" "$WS/stat"
}

# go_round STEP...: each reading of the curve gets the next, until the test ends.  A step is
# "growing", or the faults a second at 16M, 32M and 48M.  Each reading has a pipe of its own.
# shellcheck disable=SC2094
go_round() {
	local step faults

	rm "$WS/miss_curve"
	mkfifo "$WS/miss_curve"
	show "wss_bytes $((48 * MiB))"
	while :; do
		for step; do
			read -ra faults <<<"${step/growing/1 0 0}"
			{
				mkfifo "$WS/next" && mv "$WS/next" "$WS/miss_curve"
				if [ "$step" = growing ]; then
					show "wss_bytes $((4 * MiB))" "growing_bytes $((4 * MiB))"
				else
					show "wss_bytes $((48 * MiB))"
				fi
				printf '%s\n' 'size_bytes faults_per_s' "$((16 * MiB)) ${faults[0]}" \
					"$((32 * MiB)) ${faults[1]}" "$((48 * MiB)) ${faults[2]}" "$((64 * MiB)) 0"
			} >"$WS/miss_curve"
		done
	done &
}

# Alone, one curve would need 34M and the other 66M.
test_processes_that_come_and_go_get_the_mean_of_their_curves() {
	go_round '4 0 0' '20 8 3' '4 0 0' '20 8 3' growing
	advises 50 low idle -d 3s
	json ".limit_without_swap_bytes == 60 * $MiB"
}

test_processes_that_are_mostly_growing_get_a_guess_whenever_the_watch_ends() {
	go_round '4 0 0' growing growing
	advises 60 low growing -d 2s
}

# 1M of the kernel's memory was left out so far.
test_cache_in_use_keeps_some_dentries_and_the_rest_are_a_doubt() {
	fake_peaks 600000 0
	sed -i "s/^kernel .*/kernel $((62 * MiB))/; s/^slab_reclaimable .*/slab_reclaimable $((60 * MiB))/" \
		"$CG/memory.stat"
	advises 130 medium dentries
	echo "cache_wss_bytes $((24 * MiB))" >>"$WS/stat"
	advises 133 medium dentries
}

# Each of the loop's 10 faults a second costs 2%, and adaptive may have twice the ideal share of them.
test_a_slow_loop_can_do_with_less_under_adaptive() {
	put "$WS/miss_curve" 'size_bytes faults_per_s' "$((8 * MiB)) 10" "$((32 * MiB)) 10" "$((64 * MiB)) 0"
	advises 66 low idle
	json '.adaptive_limit_bytes == null'
	fake_sweeps &
	gives 0 size -d 500ms /app
	expect_match "$OUT" 'slowdown: 66M.*under LRU.*under adaptive +59M'
	gives 0 size -d 500ms --slowdown 1% --json /app
	json '.adaptive_limit_bytes == null'
}

test_sweeps_of_the_cache_alone_promise_nothing_under_adaptive() {
	put "$WS/miss_curve" 'size_bytes faults_per_s' "$((8 * MiB)) 10" "$((32 * MiB)) 10" "$((64 * MiB)) 0"
	RISING=sweeps fake_sweeps &
	gives 0 size -d 500ms --json /app
	json ".limit_bytes == 66 * $MiB and .adaptive_limit_bytes == null"
}

test_metrics_export_the_advice_once_there_are_peaks() {
	gives 0 metrics
	lacks out '^wsclock_advi'
	fake_peaks 20000 0
	gives 0 metrics
	promtool check metrics <out
	grep -Fxq "wsclock_advised_limit_bytes{cgroup=\"/app\"} $((130 * MiB))" out
	grep -Fxq 'wsclock_advice_confidence{cgroup="/app"} 1' out
	grep -Fxq 'wsclock_advice_watched_seconds{cgroup="/app"} 20' out
}

test_wss_shows_each_kind_of_a_cgroups_memory() {
	put "$WS/idle_ages" 'min_age_ms anon_bytes file_bytes cache_bytes' \
		"0 $MiB $((2 * MiB)) $((4 * MiB))" "125 $((8 * MiB)) $MiB 0" '250 0 0 0'
	printf '%s\n' "anon $((9 * MiB))" "file $((48 * MiB))" "shmem $((5 * MiB))" \
		"file_mapped $((7 * MiB))" "inactive_file $((10 * MiB))" >>"$CG/memory.stat"
	fake_sweeps &
	gives 0 wss --window 100ms,250ms --json /app
	json -s 'map([.window_ms, .wss_bytes / 1048576]) == [[125, 7], [250, 16]]'
	gives 0 wss --window 125ms /app
	expect_match "$OUT" 'heap +1M +9M.mapped files +2M +3M.cache +4M +40M.shared +- +5M.kernel +- +3M.all +7M +60M.Dashboards call 50M'
	echo 0 >"$WS/track_cache"
	gives 0 wss --window 125ms /app
	expect_match "$OUT" 'cache +- +40M'
	refuses 1 'longer than the module' wss --window 1h /app
	refuses 1 'needs a process' wss --maps /app
}

tap_run test "$@"
