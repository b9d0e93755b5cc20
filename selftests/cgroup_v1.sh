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
	put "$CGROUPS/cgroup.subtree_control" +memory
}

only_the_root_has_memory() {
	[[ $(</proc/cgroups) =~ memory.0.1[^0-9] ]]
}

test_a_memory_controller_on_v1_is_named_as_the_cause() {
	need_disposable_machine
	rmdir "$CG"
	put "$TOP/cgroup.subtree_control" -memory
	defer restore_v2 "$TMP"
	put "$CGROUPS/cgroup.subtree_control" -memory 2>/dev/null ||
		skip "the memory controller is in use"
	(PATIENCE=5 wait_for only_the_root_has_memory) 2>/dev/null || true
	mount -t cgroup -o memory none "$TMP" 2>/dev/null ||
		skip "the memory controller cannot move to cgroup v1"
	refused EOPNOTSUPP "$PROC/attach" "$TOP"
	expect_match "$REASON" v1
	refused EOPNOTSUPP "$PROC/attach" /
}

run_tests "$@"
