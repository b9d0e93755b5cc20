#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Lockdown cannot be lowered, and stops unsigned modules from loading, so this
# runs after every other test.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# change FILE: give a setting another value, and see that it has taken it.
change() {
	local old new

	read -r old <"$1"
	case $old in
	\[*) read -r _ new _ <<<"$old" ;;
	*\[*) new=${old%% *} ;;
	1) new=$((old - 1)) ;;
	*) new=$((old + 1)) ;;
	esac
	put "$1" "$new" 2>/dev/null || put "$1" $((new = old + 1))
	expect_match "$(<"$1")" "^$new\$|\\[$new\\]"
}

test_procfs_works_under_lockdown() {
	local security=/sys/kernel/security file settings

	need_disposable_machine
	[ -e "$security/lockdown" ] || mount -t securityfs securityfs "$security"
	[ -e "$security/lockdown" ] || skip "this kernel has no lockdown"
	[[ $(<"$security/lockdown") != *'[none]'* ]] || put "$security/lockdown" integrity

	attach policy=adaptive allocation=equal tau_ms=500 trim=1 load_control=1
	limit 8M
	puppet 12M
	configure "procs=$PID priority=5"
	expect "p$PID.priority == 5"
	tell "$PID" verify
	expect_our_choice
	cat "$WS"/* >/dev/null
	mapfile -t settings < <(find "$WS" -type f -perm -u+w ! -name procs ! -name children)
	expect "${#settings[@]} > 15"
	for file in "${settings[@]}"; do
		change "$file"
	done
	detach

	use_cgroup "$TOP/node"
	child_cgroup a
	attach
	in_child a expect 'ws.resident_bytes == 0'
	configure "children=$CG/a priority=7"
	grep -Eq '^([0-9]+ ){5}7 ' "$WS/children"
}

run_tests "$@"
