# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# sqlite, with scans and look-ups.

uses_sqlite() {
	echo sqlite3
}

# program_sqlite [MMAP_BYTES]
program_sqlite() {
	exec sqlite3 -readonly -mmap "${1:-0}" input <queries
}

# sqlite_table ROWS: of 1 KiB each.
sqlite_table() {
	sqlite3 input "CREATE TABLE t(id INTEGER PRIMARY KEY, n, filler);
		INSERT INTO t SELECT value, value * 7919 % 10007, printf('%.*c', 990, 'x')
		FROM generate_series(0, $1 - 1)"
}

# sqlite_queries EVERY: look up the keys on standard input, with a scan of the
# table before each so many.
sqlite_queries() {
	awk -v every="$1" '
		NR % every == 1 { print "SELECT count(*), sum(n) FROM t;" }
		NR % 20 == 1 { printf "SELECT sum(n) FROM t WHERE id IN (" }
		{ printf "%d%s", $1, NR % 20 ? "," : ");\n" }'
}

# Five rounds, each a scan of 40 MiB and 1,000 look-ups.
prepare_sqlite() {
	sqlite_table 40000
	skewed_keys 5000 40000 | sqlite_queries 1000 >queries
	(program_sqlite 0) >expected
}
