# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# The list of cases and targets, which the files in cases/ fill in.  The host
# and the guest both read it.

BENCH=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
FORMAT_VERSION=1
# Runs of each contender on the wall clock, and the most that any gets unasked.
WALL_REPEATS=3
# The contenders that run without the module: its rivals, and those that show
# what is possible.  The host works out "opt".
PEERS="lru mglru mglru-ttl stock damon clear_refs"
LIMITS="opt serial ceiling unlimited"

declare -A attribute
cases=() targets=()

# define NAME TITLE KEY=VALUE...: add a case.
#   run         the command that makes one run and notes its figures
#   contenders  who runs it; see contender.sh
#   spare       those of them that run only by name, or under --full
#   opt         the command that prints OPT's reads, for the contender "opt"
#   headline    the figure to show in the table of headlines and the chart
#   quick       1 if the short benchmark has it
#   cpus        2 if it is about several CPUs, and so needs the wall clock
#   once        contenders that run only once on either clock, or "all"
#   rounds      runs of the others on the wall clock, if fewer than usual
#   seeds       runs of ours on the counted clock, where chance counts for much
#   settings    "defaults" (the default), "plain" or both; --full runs both
#   limit       the cgroup's memory.max in MiB, which run finds in $limit
#   full_limit  the same under --full
#   machine     the VM's memory in MiB
#   needs       the programs in programs/ that it runs
#   tools       those of ours, besides the workloads, that it runs
#   before      a command to run once, outside the cgroup
#   hold        a command that starts processes which all the runs share
#   cut         cut peers off at this many times the run time of ours, as N.N
define() {
	cases+=("$1")
	amend "$1" "title=$2" "group=$group" "contenders=adaptive mglru lru unlimited" \
		spare= opt= headline= quick=0 cpus=1 once= rounds=$WALL_REPEATS seeds=1 \
		settings=defaults limit= full_limit= machine=1024 needs= tools= before= hold= cut= "${@:3}"
	[ -z "${attribute[$1.opt]}" ] || attribute[$1.contenders]+=" opt"
}

# amend NAME KEY=VALUE...: set one case apart from its family.
amend() {
	local pair

	for pair in "${@:2}"; do
		attribute[$1.${pair%%=*}]=${pair#*=}
	done
}

# target CONTENDER FIGURE FORM VALUE [AGAINST]: give the last case a target.
#   fewer    the best of AGAINST has at least VALUE times ours
#   more     ours is at least VALUE times the best of AGAINST
#   within   ours is at most VALUE times the best of AGAINST
#   excess   ours is at most VALUE more than the best of AGAINST
#   max min  a bound on the figure itself
# VALUE may be COUNTED/WALL, one for each clock.  AGAINST lists contenders, each
# as NAME or CASE/NAME.
target() {
	target_on_one "${cases[-1]}" "$@"
}

# target_on_one CASES ...: a target that one of several cases must meet.
target_on_one() {
	targets+=("$1|$2|$3|$4|$5|${6:-lru mglru mglru-ttl}")
}

# among WORD LIST: is WORD in LIST, which commas or spaces divide?
among() {
	[[ " ${2//,/ } " == *" $1 "* ]]
}

# plan_case NAME: set $limit, and the lists of settings and of contenders that the
# options leave.
plan_case() {
	local all=${attribute[$1.contenders]} spare=${attribute[$1.spare]} contender

	((!BENCH_QUICK)) || spare+=" unlimited"
	limit=${attribute[$1.limit]} all_settings=${attribute[$1.settings]}
	((!BENCH_FULL)) || limit=${attribute[$1.full_limit]:-$limit} all_settings="plain defaults"
	all_settings=${BENCH_SETTINGS:-$all_settings}
	all_settings=${all_settings//,/ }
	# shellcheck disable=SC2206
	among adaptive "$all" && order=(${BENCH_POLICIES//,/ }) || order=()
	for contender in $all; do
		among "$contender" "${BENCH_CONTENDERS:-$all}" || continue
		! among "$contender" "$spare" || ((BENCH_FULL)) ||
			[ -n "$BENCH_CONTENDERS" ] || continue
		order+=("$contender")
	done
}

# result_head STATUS: the start of the line of JSON for one run.
# shellcheck disable=SC2154
result_head() {
	printf '{"version":%d,"boot":"%s","kernel":"%s","clock":"%s","case":"%s","settings":"%s",' \
		"$FORMAT_VERSION" "$BENCH_BOOT" "$BENCH_KERNEL" "$BENCH_CLOCK" "$name" "$settings"
	printf '"contender":"%s","repeat":%d,"limit_mib":%s,"status":"%s"' \
		"$contender" "$repeat" "${limit:-null}" "$1"
}

load_cases() {
	local file group

	for file in "$BENCH"/cases/*.sh; do
		group=${file##*/[0-9]-}
		group=${group%.sh}
		# shellcheck source=/dev/null
		. "$file"
	done
}
