# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Unmodified programs under a tight limit.

# real NAME TITLE LIMIT PROGRAM RUN [KEY=VALUE...]
real() {
	define "$1" "$2" limit="$3" needs="$4" before="warm $4" run="$5" headline=pages_read "${@:6}"
}

real redis "redis, 40 MiB of values, skewed keys" 28 redis run_redis \
	before="install_data redis" quick=1
ties
real sqlite-mmap "sqlite, scans and look-ups in 40 MiB, through mmap" 32 sqlite \
	"run_cold sqlite $((1 << 30))"
ties
real sqlite-read "The same through read" 32 sqlite "run_cold sqlite 0"
ties
real sort "sort, 10 MiB in memory" 10 sort "run_program 1 sort" seeds=2
ties
real compile "gcc, 250 functions" 10 compile "run_program 1 compile" quick=1 seeds=2 \
	before="warm compile /dev/null"
ties
target_on_one "redis sqlite-mmap sqlite-read sort compile" adaptive pages_read fewer 2

real postgres "PostgreSQL, skewed look-ups and scans in 120 MiB" 72 postgres run_postgres \
	before=before_postgres quick=1
target adaptive pages_read fewer 1.1

real tree "grep -r, 8 times over 700 files of 1.3 times the limit" 32 tree "run_cold tree" \
	before="warm tree 1" opt=opt_tree quick=1
target adaptive pages_read fewer 2.1

real build "A C build, 3 times, with no swap" 24 build run_build before="warm build 0.s"
target adaptive pages_read within 1.05

real jvm "A JVM with 56 MiB live in a heap of 80 MiB" 56 jvm run_jvm before=before_jvm
target adaptive pages_read within 1.05

real backup "A warm sqlite database beside a read of 5 times the limit" 36 backup run_backup \
	before=before_backup headline=reread_pct quick=1
target adaptive reread_pct max 5
