# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Unmodified programs under a tight limit.

# real NAME TITLE LIMIT DATA RUN [KEY=VALUE...]
real() {
	define "$1" "$2" limit="$3" needs="$4" before="warm $4" run="$5" "${@:6}"
	ties
}

real redis "redis, 40 MiB of values, skewed keys" 28 redis run_redis before=warm_redis
real sqlite-mmap "sqlite, scans and look-ups in 40 MiB, through mmap" 32 sqlite \
	"run_sqlite $((1 << 30))"
real sqlite-read "The same through read" 32 sqlite "run_sqlite 0"
real sort "sort, 10 MiB in memory" 10 sort "run_program 1 sort"
real compile "gcc, 250 functions" 10 compile "run_program 1 compile"

target_on_one "redis sqlite-mmap sqlite-read sort compile" adaptive pages_read fewer 2
