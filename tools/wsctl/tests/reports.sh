#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# status, wss, metrics and doctor.

# shellcheck source=tools/wsctl/tests/lib.bash
. "${0%/*}/lib.bash"

fake_process() {
	local dir=$WSCTL_ROOT/proc/42

	put "$dir/status" 'Name: big' $'Tgid:\t42'
	put "$dir/comm" big
	put "$dir/statm" '9 9'
	put "$dir/cgroup" 0::/app
	put "$dir/maps" '00100000-00280000 rw-p 00000000 00:00 0 ' \
		'00280000-00600000 r--p 00000000 08:01 77    /a file'
	mkdir -p "$dir/task/42"
}

fake_healthy() {
	put "$WSCTL_ROOT/proc/sys/kernel/osrelease" 6.12.9-amd64
	put "$WSCTL_ROOT/proc/meminfo" 'SwapTotal:  1048576 kB' 'SwapFree:    524288 kB'
	put "$WSCTL_ROOT/proc/pressure/memory" some
}

# finds STATUS CHECK REMEDY_REGEX
finds() {
	json "any(.status == \"$1\" and .check == \"$2\" and (.remedy | test(\"$3\")))"
}

test_status_lists_and_details() {
	gives 0 status
	expect_match "$OUT" 'kernel +ok +2 +0 +48M +56M +64M /app$'
	gives 0 status /app
	expect_match "$OUT" 'tau_ms +1000.*evicted_pages +1234.* 2s +3M +4K'
	expect_match "$OUT" '41 running +100 +8M +16M +16M +900 small one'
	rm -r "$WS"
	gives 0 status --json
	json '. == []'
}

test_old_figures_are_said_to_be_old() {
	local each words

	fake_process
	echo 'wss_age_ms 100' >>"$WS/stat"
	gives 0 status
	expect_file err ''
	sed -i 's/^wss_age_ms .*/wss_age_ms 9000/' "$WS/stat"
	fake_sweeps &
	for each in status 'size -d 1ms /app' 'wss -w 1ms 42'; do
		read -ra words <<<"$each"
		gives 0 "${words[@]}"
		expect_match "$ERR" '/app are up to 9s old'
	done
	gives 0 metrics
	grep -Fxq 'wsclock_wss_age_seconds{cgroup="/app"} 9' out
}

test_json_passes_on_what_a_later_module_adds() {
	gives 0 status --json
	json '.[0] | .stat.key_of_a_later_release == 5 and .procs[0].later == "x" and
	      .procs[0].name == "small one" and .settings.policy == "kernel" and
	      .limit_bytes == 67108864 and .swap_bytes == null'
}

test_wss_counts_what_is_used_in_the_window() {
	fake_process
	fake_sweeps &
	gives 0 wss --window 50ms --maps --json 42
	json '.wss_bytes == 256 * 4096 and .resident_bytes == 1216 * 4096 and
	      .method == "wsclock" and .measured_ms >= 50 and
	      (.maps | map([.name, .wss_bytes / 4096, .resident_bytes / 4096])) ==
	      [["[anon]", 256, 320], ["/a file", 0, 896]]'
	gives 0 wss --window 10ms..50ms,60ms --count 2 --json 42
	json -s 'map(.window_ms) == [10, 20, 40, 50, 60, 10, 20, 40, 50, 60]'
	expect_file "$PROC/attach" ''
	expect_file "$PROC/detach" ''
}

test_wss_falls_back_to_smaps_and_says_so() {
	fake_process
	put "$WSCTL_ROOT/proc/42/clear_refs"
	put "$WSCTL_ROOT/proc/42/smaps" '00100000-00280000 rw-p 00000000 00:00 0 [heap]' \
		'Rss:  1024 kB' 'Referenced:  512 kB' 'Anonymous:  1024 kB'
	rm -r "$PROC"
	gives 0 wss --window 1ms 42
	expect_match "$OUT" '512K +1M big'
	expect_match "$ERR" 'not loaded.*using clear_refs'
	expect_file "$WSCTL_ROOT/proc/42/clear_refs" 1
}

test_wss_refuses_bad_requests() {
	fake_process
	refuses 1 'not a process id' wss redis
	refuses 1 'no process 7' wss 7
	refuses 1 'longer than the one before' wss --window 2s..1s 42
	refuses 1 'less than 1ms' wss --window 0 42
	put "$WSCTL_ROOT/proc/42/statm" '0 0'
	refuses 1 'kernel thread' wss 42
}

test_promtool_accepts_the_metrics() {
	gives 0 metrics --procs --output wsclock.prom
	promtool check metrics <wsclock.prom
	grep -Fxq 'wsclock_wss_bytes{cgroup="/app"} 50331648' wsclock.prom
	grep -Fxq 'wsclock_thrash_seconds_total{cgroup="/app"} 1.5' wsclock.prom
	grep -Fxq 'wsclock_faults_total{cgroup="/app",kind="swap"} 77' wsclock.prom
	grep -Fxq 'wsclock_process_suspended{cgroup="/app",pid="42",name="big"} 1' wsclock.prom
	expect "$(grep -c '^wsclock_reclaim_delegated_total' wsclock.prom) == 1"
	rm -r "$WS"
	wsctl metrics | promtool check metrics
}

test_output_that_cannot_be_written_is_an_error() {
	local each words

	fake_healthy
	fake_process
	fake_sweeps &
	put ./conf 'version = 1'
	gives 0 record -d 1ms /app
	refuses 1 'No space left' metrics --output /dev/full
	refuses 1 'No space left' report --output /dev/full
	refuses 1 'No space left' record -d 1ms --force --output /dev/full /app
	refuses 1 'No such file' metrics --output missing/file
	for each in --version 'help run' 'run --help' status 'top --json' 'wss -w 1ms 42' \
		'size -d 1ms /app' 'record -o - /app' 'report --json' metrics doctor 'apply -c conf'; do
		read -ra words <<<"$each"
		! wsctl "${words[@]}" >/dev/full 2>err || fail "$each: the loss went unnoticed"
		grep -q 'cannot write' err || fail "$each: $(<err)"
	done
}

test_doctor_knows_the_series_that_dkms_builds_for() {
	local release

	fake_healthy
	# shellcheck source=/dev/null
	. "$TESTS/../../../dkms.conf"
	for release in {6.{0..19},7.{0..9}}.1-amd64; do
		put "$WSCTL_ROOT/proc/sys/kernel/osrelease" "$release"
		gives 0 doctor --json
		if [[ $release =~ $BUILD_EXCLUSIVE_KERNEL ]]; then
			expect_match "$OUT" '"kernel","status":"ok"'
		else
			expect_match "$OUT" '"kernel","status":"warning"'
		fi
	done
}

test_doctor_passes_a_healthy_machine() {
	fake_healthy
	gives 0 doctor --json
	json 'length == 6 and all(.status == "ok")'
	gives 0 doctor
	expect_match "$OUT" 'ok +swap +512M of 1G is free'
}

test_doctor_finds_a_limit_on_swap_wherever_it_is() {
	local top=$WSCTL_ROOT/sys/fs/cgroup dir

	fake_healthy
	for dir in "$top" "$CG" "$CG/below"; do
		put "$dir/memory.swap.max" 0
		gives 0 doctor
		expect_match "$OUT" "warning +swap +memory.swap.max is 0 in /${dir:${#top} + 1},"
		put "$dir/memory.swap.max" max
	done
	put "$CG/memory.swap.max" $((100 * MiB))
	put "$CG/memory.swap.current" $((90 * MiB))
	gives 0 doctor
	lacks out warning
	put "$CG/memory.swap.current" $((99 * MiB))
	put "$top/spare/memory.swap.max" 0
	put "$top/apple/memory.swap.max" 0
	gives 0 doctor
	expect_match "$OUT" '/app has nearly used up .* of 100M.* and 1 more \(not attached\)'
}

test_doctor_offers_load_control_only_where_two_could_take_turns() {
	fake_healthy
	sed -i 's/^thrashing 0/thrashing 1/' "$WS/stat"
	sed -i '/^41/s/running/idle/' "$WS/procs"
	gives 0 doctor --json
	finds warning cgroup 'Raise its limit'
	lacks out load_control
}

test_a_cgroup_that_hardly_moves_is_stalled_and_has_a_remedy() {
	fake_healthy
	sed -i 's/^slowdown_pct .*/slowdown_pct 1688/' "$WS/stat"
	gives 0 status --json
	json '.[0].state == "stalled"'
	gives 0 doctor --json
	finds warning cgroup 'how far..$'
	put "$CG/memory.swap.max" 0
	gives 0 doctor --json
	finds warning cgroup 'Raise its limit.*or give it swap'
}

test_doctor_gives_each_remedy() {
	fake_healthy
	sed -i 's/^thrashing 0/thrashing 1/' "$WS/stat"
	gives 0 doctor --json
	finds warning cgroup load_control
	put "$WSCTL_ROOT/proc/meminfo" 'SwapTotal: 0 kB'
	put "$CG/cgroup.pressure" 0
	gives 0 doctor --json
	finds warning swap zram
	finds warning cgroup 'give it swap, or set load_control'
	finds warning cgroup cgroup.pressure
	rm -r "$PROC" "$WSCTL_ROOT/proc/pressure"
	put "$WSCTL_ROOT/proc/sys/kernel/osrelease" 6.10.3
	put "$WSCTL_ROOT/sys/fs/cgroup/cgroup.controllers" cpu
	put "$WSCTL_ROOT/sys/kernel/security/lockdown" 'none [integrity] confidentiality'
	gives 1 doctor --json
	finds problem kernel 6.12
	finds problem cgroups cgroup_enable=memory
	finds warning pressure psi=1
	finds warning lockdown '^Install wsclock-dkms.*mokutil'
	finds problem module wsclock-dkms
	put "$WSCTL_ROOT/var/lib/dkms/mok.pub"
	put "$WSCTL_ROOT/lib/modules/6.10.3/updates/dkms/wsclock.ko.xz"
	gives 1 doctor --json
	finds warning lockdown '^Enrol.*mokutil'
	finds problem module '^Run .modprobe'
}

tap_run test "$@"
