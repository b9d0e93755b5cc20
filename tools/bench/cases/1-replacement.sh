# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# One self-checking process under a limit, in the patterns that tell
# replacement policies apart.

# scale MIB STAGE... [OPTION...]: set $arguments for wsload.  MIB and touches= are
# for a limit of 64 MiB, and change with the limit.
scale() {
	local word

	arguments=(--size "$(($1 * limit * 16))K")
	for word in "${@:2}"; do
		[[ ! $word =~ (.*touches=)([0-9]+) ]] ||
			word=${BASH_REMATCH[1]}$((BASH_REMATCH[2] * limit / 64))
		arguments+=("$word")
	done
}

synthetic() {
	scale "$@"
	run_load "${arguments[@]}"
}

# cold_opt MIB STAGE...: OPT's reads for pages that start on the disk.
cold_opt() {
	scale "$@"
	opt_reads "${arguments[@]}"
}

# filled_opt MIB STAGE...: the same after a fill, which reads nothing.
filled_opt() {
	REPLY=$(cold_opt "$1" loop,passes=1 "${@:2}") && echo $((REPLY - $1 * limit * 4))
}

# pattern NAME TITLE LIMIT "MIB STAGE..." OPTIONS [KEY=VALUE...]
pattern() {
	define "$1" "$2" limit="$3" full_limit=64 run="synthetic $4 $5" opt="filled_opt $4" "${@:6}"
}

near_opt() {
	target adaptive pages_read within 1.2 opt
}

ties_in_time() {
	target adaptive time_ms within 1.02/1.05
}

ties() {
	target adaptive pages_read within 1.05
	ties_in_time
}

LOOP="80 loop,touches=120000"
HOTSCAN="160 hotscan,touches=200000"
ZIPF="128 zipf,touches=300000"

pattern zipf "Zipf over twice the limit" 32 "$ZIPF" '' headline=time_ms quick=1 \
	contenders="wsclock adaptive mglru lru unlimited"
target wsclock pages_read within 1.05
target wsclock time_ms within 1.10
ties

pattern loop "Loop over 1.25 times the limit" 32 "$LOOP" '' headline=pages_read \
	cut=3.0 quick=1 seeds=2
near_opt
target adaptive time_ms fewer 2.5

# shellcheck disable=SC2016
pattern loop-file "The loop over a mapped file" 64 "$LOOP" '--writes 0 --file "$SCRATCH"' \
	headline=pages_read
target adaptive pages_read fewer 3.5

pattern shuffle "The loop in a shuffled order" 32 "80 shuffle,passes=10" '' \
	headline=pages_read cut=2.2
near_opt
target adaptive time_ms fewer 2

pattern hotscan "A hot set beside a repeated scan" 16 "$HOTSCAN" '' headline=pages_read \
	contenders="adaptive no-prepage mglru lru unlimited" spare=no-prepage quick=1 seeds=2
target adaptive pages_read fewer 1.35
target adaptive time_ms fewer 1.25

pattern uniform "Uniform over 1.25 times the limit" 32 "80 uniform,touches=120000" '' \
	headline=time_ms seeds=2
ties

pattern phases "Moving phases over 3 times the limit" 16 "192 phases,touches=400000" '' \
	headline=time_ms seeds=2
ties

pattern loop-to-zipf "A loop that turns into Zipf" 16 \
	"128 loop,size=62%,passes=2 zipf,touches=300000" ''
ties

# shellcheck disable=SC2016
pattern zipf-xfs "Zipf over a mapped file on xfs" 32 "128 zipf,touches=12000" \
	'--writes 0 --file "$XFS"' before=mount_file_systems
target adaptive pages_read within 1.05

define bystander "Zipf, left to the kernel" limit=16 full_limit=64 run="synthetic $ZIPF" \
	contenders="observe unattached stock" settings=plain
target unattached time_ms within 1.02 stock
target observe major_faults within 1.05 stock

# run_workers OPTION...
run_workers() {
	start_load --size 88M --writes 0 --workers 48 "$@" zipf
	while ((${#pids[@]} < 48)); do
		await_line 'ready *'
	done
	run_for 600
}

define workers-forked "48 forked workers over one heap of 88 MiB" limit=72 run=run_workers \
	headline=total_per_s
target adaptive total_per_s more 0.95
define workers-shared "The same over shared memory" limit=72 run="run_workers --shared" \
	headline=total_per_s quick=1
target adaptive total_per_s more 0.95
