# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Host tests of wsctl.  Each test_BEHAVIOUR function runs under "set -e" in an
# empty directory, with $WSCTL_ROOT naming a tree of plain files that stands in
# for /proc and /sys.  There /app is attached, as $WS, and /spare is not.
# What needs a real kernel is in selftests/wsctl*.

# shellcheck disable=SC2034
TESTS=$(realpath "${0%/*}")
# shellcheck source=tools/lib/tap.sh
. "$TESTS/../../lib/tap.sh"
# shellcheck source=tools/lib/check.sh
. "$TESTS/../../lib/check.sh"
# shellcheck source=tools/wsctl/tests/check.bash
. "$TESTS/check.bash"
export LC_ALL=C.UTF-8
PATIENCE=15

# put FILE LINE...
put() {
	mkdir -p "${1%/*}"
	printf '%s\n' "${@:2}" >"$1"
}

# fake_cgroup PATH: sets $CG, and $WS to where it would be attached.
fake_cgroup() {
	CG=$WSCTL_ROOT/sys/fs/cgroup$1
	put "$CG/cgroup.controllers" 'cpu memory'
	put "$CG/memory.max" $((64 * MiB))
	put "$CG/memory.high" max
	put "$CG/memory.current" $((60 * MiB))
	put "$CG/memory.stat" "kernel $((3 * MiB))" "slab_reclaimable $MiB" 'pgmajfault 7'
	put "$CG/cgroup.events" 'populated 1'
	put "$CG/cpu.stat" 'usage_usec 1000'
	WS=$PROC/cgroups/$(stat -c %i "$CG")
}

# fake_attached PATH [PATH_AS_THE_MODULE_ESCAPES_IT]
fake_attached() {
	local setting

	fake_cgroup "$1"
	put "$WS/path" "${2-$1}"
	for setting in 'policy=[kernel] adaptive wsclock' 'allocation=[pff] global' \
		tau_ms=1000 idle_ms=30000 scan_ms=100 cpu_budget_pct=1 pff_low=10 \
		pff_high=100 load_control=0 max_suspend_ms=4000 prepage=1 trim=0 \
		trim_stall_ppm=10000 track_cache=1; do
		echo "${setting#*=}" >"$WS/${setting%%=*}"
	done
	put "$WS/stat" "wss_bytes $((48 * MiB))" "resident_bytes $((56 * MiB))" \
		'processes 2' 'sweeps 9' 'process_sweeps 9' 'evicted_pages 1234' 'delegated_pages 9' \
		'delegated_cache 3' 'faults_swap 77' 'fault_service_us 200' \
		'slowdown_pct 12' 'thrashing 0' 'thrash_ms 1500' 'suspended 0' \
		'suspensions 4' 'key_of_a_later_release 5'
	put "$WS/procs" \
		'pid wss_bytes resident_bytes grant_bytes fault_rate state priority exempt major_faults cpu_ms later name' \
		"41 $((8 * MiB)) $((16 * MiB)) $((16 * MiB)) 900 running 100 0 5 60 x small one" \
		"42 $((40 * MiB)) $((40 * MiB)) $((32 * MiB)) 3 suspended 200 0 6 70 x big"
	put "$WS/idle_ages" 'min_age_ms anon_bytes file_bytes' "0 $MiB 0" '1000 0 0' \
		"2000 $((3 * MiB)) 4096"
	put "$WS/miss_curve" 'size_bytes faults_per_s' "$((8 * MiB)) 900" \
		"$((16 * MiB)) 20" "$((32 * MiB)) 2" "$((64 * MiB)) 0"
	put "$WS/pages" 'pid start pages age_ms flags'
}

fake_machine() {
	export WSCTL_ROOT=$PWD/root
	PROC=$WSCTL_ROOT/proc/wsclock
	put "$PROC/attach"
	put "$PROC/detach"
	put "$PROC/last_error"
	put "$WSCTL_ROOT/sys/fs/cgroup/cgroup.controllers" 'cpu memory'
	fake_cgroup /spare
	fake_attached /app
}

# Sweeps until the test ends.  Of process 42's pages, 256 are used all the
# time (64 of them evicted), and 1,024 never; process 41 does not run.  $RISING
# names the only count of sweeps that is to rise.
fake_sweeps() {
	local n=9

	while sleep 0.02; do
		n=$((n + 1))
		put pages.new/pages 'pid start pages age_ms flags' '41 clock 5' \
			'41 10000 7 0 r--w' "42 clock $((n * 20))" '42 100000 192 0 rd-w' \
			'42 1c0000 64 0 ---w' "42 200000 1024 $((n * 20)) r-f-"
		sed -E "s/^(${RISING-(process_)?sweeps}) .*/\1 $n/" "$WS/stat" >pages.new/stat
		mv pages.new/{pages,stat} "$WS"
	done
}

# lacks FILE REGEX
lacks() {
	[ -s "$1" ] || fail "$1 is empty"
	! grep -aE "$2" "$1" || fail "$1 has /$2/"
}

# expect ARITHMETIC...
expect() {
	local each

	for each; do
		((each)) || fail "expected $each"
	done
}

tap_set_up() {
	set -E
	trap 'fail "status $? from: $BASH_COMMAND"' ERR
	trap 'jobs -p | xargs -r kill 2>/dev/null || true' EXIT
	mkfifo "$TMP.never"
	exec {NEVER}<>"$TMP.never"
	cd "$TMP" || exit
	fake_machine
}
