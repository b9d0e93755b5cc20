#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The memory controller on cgroup v1.  It can move there only while no memory
# cgroup exists, even a dying one, so this runs before any other test.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

v2_has_memory() {
	[[ $(<"$CGROUPS/cgroup.controllers") == *memory* ]]
}

restore_v2() {
	umount -q "$1" || true
	wait_for v2_has_memory
	put "$CGROUPS/cgroup.subtree_control" "$2"
}

mount_v1() {
	mount -t cgroup -o memory none "$TMP" 2>/dev/null
}

test_a_memory_controller_on_v1_is_named_as_the_cause() {
	local enabled

	need_disposable_machine
	grep -q '^memory' /proc/cgroups || skip "this kernel has no memory controller for v1"
	rmdir "$CG"
	put "$TOP/cgroup.subtree_control" -memory
	read -r enabled <"$CGROUPS/cgroup.subtree_control"
	defer restore_v2 "$TMP" "+${enabled// / +}"
	# All of them, because the io controller keeps the memory controller in use.
	put "$CGROUPS/cgroup.subtree_control" "-${enabled// / -}" 2>/dev/null ||
		skip "the controllers are in use"
	(PATIENCE=3 wait_for mount_v1) 2>/dev/null ||
		skip "the memory controller cannot move to cgroup v1"
	refused EOPNOTSUPP "$PROC/attach" "$TOP"
	expect_match "$REASON" v1
	refused EOPNOTSUPP "$PROC/attach" /
}

run_tests "$@"
