#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Readahead into the holes that a policy has made in a file.

# shellcheck source=selftests/lib.sh
. "${0%/*}/lib.sh"

# A file of 5,120 pages, of which about 1,200 do not fit.
start_reader() {
	small_readahead
	attach policy=adaptive
	limit 16M
	puppet 20M --huge default --pread --file "$SCRATCH"
	tell "$PID" run shuffle,passes=2
}

# reads COMMAND...: of the puppet's; sets $PAGES that were read, and in how many $REQUESTS.
reads() {
	local disk before after

	disk=/sys/dev/block/$(stat -c %Hd:%Ld "$SCRATCH")/stat
	read -ra before <"$disk"
	tell "$PID" "$@"
	read -ra after <"$disk"
	REQUESTS=$((after[0] - before[0])) PAGES=$(((after[2] - before[2]) / 8))
}

a_pass_reads_only_what_it_misses() {
	reads run shuffle,passes=1
	holds "$PAGES < 1700 && $PAGES < $REQUESTS + 50"
}

test_look_ups_read_no_more_than_they_ask_for() {
	start_reader
	wait_for a_pass_reads_only_what_it_misses
	expect 'ws.exact_reads > 0'
	tell "$PID" verify
}

test_streams_that_share_a_descriptor_are_still_read_ahead() {
	small_readahead
	attach policy=wsclock
	limit 16M
	puppet 24M --huge default --pread --file "$SCRATCH"
	tell "$PID" halves
	reads halves
	expect "$PAGES > 2048" "$PAGES > 4 * $REQUESTS"
}

test_an_observer_leaves_readahead_alone() {
	local before

	start_reader
	get before ws.exact_reads
	configure policy=kernel
	reads run shuffle,passes=1
	expect "$before > 0" "$PAGES > 0" "ws.exact_reads == $before"
}

run_tests "$@"
