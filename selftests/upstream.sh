#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The kernel's own tests, built by upstream/build, with the module in charge of the
# whole machine.  Some fail on the kernel alone, always or now and then, so a
# failure counts if it repeats with the module and never happens without.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

readonly UPSTREAM=${WSCLOCK_BIN:-$SELFTESTS/../build/bin}/../upstream
# test_memcg_min fails in up to a quarter of its runs on 6.12 alone, so a few rounds prove little.
readonly ROUNDS=8
TIME_LIMIT=$((3 * TIME_LIMIT))

take_the_machine() {
	[ -x "$UPSTREAM/test_memcontrol" ] || skip "run selftests/upstream/build first"
	[ -d "$PROC" ] || load_module
	use_cgroup "$CGROUPS"
	attach policy=adaptive
	# They make their files in the current directory.
	cd "$SCRATCH" || exit
}

# passes PROGRAM [TEST]
passes() {
	[ -x "$UPSTREAM/$1" ] || fail "$1 has not been built"
	WSCLOCK_SLOW=$WSCLOCK_SLOW "$UPSTREAM/$1" "${@:2}" &>"$TMP/output"
}

# second_opinion PROGRAM [TEST]: it has failed with the module.
second_opinion() {
	local round

	for ((round = 0; round < ROUNDS; round++)); do
		unload_module
		if ! passes "$@"; then
			note "$* fails without the module too"
			take_the_machine
			return
		fi
		take_the_machine
		if passes "$@"; then
			note "$* failed with the module, then passed"
			return
		fi
	done
	grep -v '^ok ' "$TMP/output"
	fail "$* fails only with the module"
}

test_memcontrol_gives_the_same_results() {
	local failures name

	take_the_machine
	passes test_memcontrol || true
	grep '^# Totals' "$TMP/output" || fail "it did not finish: $(<"$TMP/output")"
	expect 'ws.evicted_pages > 0'
	mapfile -t failures < <(awk '/^not ok/ { print $4 }' "$TMP/output")
	for name in "${failures[@]}"; do
		second_opinion test_memcontrol "$name"
	done
}

test_the_mm_tests_give_the_same_results() {
	local program

	take_the_machine
	configure scan_ms=10 cpu_budget_pct=10
	for program in cow madv_populate mkdirty mlock2-tests mrelease_test mremap_dontunmap; do
		passes "$program" || second_opinion "$program"
	done
}

run_tests "$@"
