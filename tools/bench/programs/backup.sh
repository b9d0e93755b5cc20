# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# A database of 20 MiB that is in the cache and in use, beside one pass over a
# large file.  That file is on the other disk, so each disk counts one of them.

uses_backup() {
	echo sqlite3 dd
}

program_backup() {
	program_sqlite 0
}

# One scan, and 2,000 look-ups.
prepare_backup() {
	sqlite_table 20000
	skewed_keys 2000 20000 | sqlite_queries 2000 >queries
	(program_backup) >expected
}

before_backup() {
	warm backup
	mount_file_systems
	dd if=/dev/zero of="$XFS/large" bs=1M count=$((5 * limit)) oflag=direct status=none
}

query_database() {
	start write_to output program_backup
	await_jobs 0
	cmp -s expected output || fail "sqlite gave a WRONG RESULT"
}

run_backup() {
	local before after

	cd "$SCRATCH/backup" || exit
	wsdrop . "$XFS/large"
	for _ in 1 2 3; do
		query_database
	done
	read -ra before <"/sys/block/${SCRATCH_DISK##*/}/stat"
	begin
	start exec dd if="$XFS/large" of=/dev/null bs=128K status=none
	start write_to /dev/null program_backup
	await_jobs 0
	start write_to output program_backup
	finish 0
	read -ra after <"/sys/block/${SCRATCH_DISK##*/}/stat"
	cmp -s expected output || fail "sqlite gave a WRONG RESULT"
	note_ratio reread_pct $(((after[2] - before[2]) * 512 * 100)) "$(stat -c %s input)"
}
