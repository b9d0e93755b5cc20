# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# The list of cases and targets, which the files in cases/ fill in.  The host
# and the guest both read it.

BENCH=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
FORMAT_VERSION=1

declare -A attribute
cases=() targets=()

# define NAME TITLE KEY=VALUE...: add a case.
#   run         the command that makes one run and notes its figures
#   contenders  who runs it; see contender.sh
#   once        contenders that are not repeated, "all", or "slower" for
#               whichever of lru and mglru was so in the first round
#   extra       repeats to add, where the margin is narrow
#   settings    "defaults" (the default), "plain" or both; --full runs both
#   limit       the cgroup's memory.max in MiB, which run finds in $limit
#   full_limit  the same under --full
#   machine     the VM's memory in MiB
#   disks       "instant" in the first two groups, "threaded" in the others
#   needs       data to prepare on the host: NAME for each prepare_NAME
#   before      a command to run once, outside the cgroup
#   hold        a command that starts processes which all the runs share
#   cut         cut peers off at this many times the run time of ours, as N.N
define() {
	local name=$1 pair

	cases+=("$name")
	for pair in "title=$2" "group=$group" "contenders=adaptive mglru lru" once= \
		settings=defaults limit= full_limit= machine=1024 "disks=$disks" needs= \
		before= hold= cut= extra=0 "${@:3}"; do
		attribute[$name.${pair%%=*}]=${pair#*=}
	done
}

# target CONTENDER FIGURE FORM VALUE [AGAINST]: give the last case a target.
#   fewer    the best of AGAINST has at least VALUE times ours
#   more     ours is at least VALUE times the best of AGAINST
#   within   ours is at most VALUE times the best of AGAINST
#   excess   ours is at most VALUE more than the best of AGAINST
#   max min  a bound on the figure itself
# AGAINST lists contenders, each as NAME or CASE/NAME.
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

load_cases() {
	local file group disks

	for file in "$BENCH"/cases/*.sh; do
		group=${file##*/[0-9]-}
		group=${group%.sh} disks=threaded
		# A lone process waits for each read, and would time the host's scheduler.
		! among "$group" "replacement programs" || disks=instant
		# shellcheck source=/dev/null
		. "$file"
	done
}
