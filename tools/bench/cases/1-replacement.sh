# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# One self-checking process under a limit, in the patterns that tell
# replacement policies apart.

# synthetic MIB STAGE... [OPTION...]: MIB and touches= are for a limit of 64 MiB
# and shrink with the limit.
synthetic() {
	local word arguments=()

	for word in "${@:2}"; do
		[[ ! $word =~ (.*touches=)([0-9]+) ]] ||
			word=${BASH_REMATCH[1]}$((BASH_REMATCH[2] * limit / 64))
		arguments+=("$word")
	done
	run_load --size "$(($1 * limit * 16))K" "${arguments[@]}"
}

# pattern NAME TITLE LIMIT ARGUMENTS [KEY=VALUE...]
pattern() {
	define "$1" "$2" limit="$3" full_limit=64 run="synthetic $4" "${@:5}"
}

# Readahead bears on these, and the margins are wide.
cyclic() {
	pattern "$@" settings="plain defaults" once="slower no-prepage"
}

# wins PAGES TIME
wins() {
	target adaptive pages_read fewer "$1"
	target adaptive time_ms fewer "$2"
}

ties() {
	target adaptive pages_read within 1.05
	target adaptive time_ms within 1.05
}

pattern zipf "Zipf over twice the limit" 32 "128 zipf,touches=300000" \
	contenders="wsclock adaptive mglru lru"
target wsclock pages_read within 1.05
target wsclock time_ms within 1.10
ties

cyclic loop "Loop over 1.25 times the limit" 32 "80 loop,touches=120000"
wins 3.5 2.5

# shellcheck disable=SC2016
pattern loop-file "The loop over a mapped file" 64 \
	'80 loop,touches=120000 --writes 0 --file "$SCRATCH"'
target adaptive pages_read fewer 3.5

cyclic shuffle "The loop in a shuffled order, 20 passes" 16 "80 shuffle,passes=20" cut=4.0
wins 2.5 2

cyclic hotscan "A hot set beside a repeated scan" 16 "160 hotscan,touches=200000" \
	contenders="adaptive no-prepage mglru lru"
wins 1.35 1.25

pattern uniform "Uniform over 1.25 times the limit" 32 "80 uniform,touches=120000"
ties

pattern phases "Moving phases over 3 times the limit" 16 "192 phases,touches=400000"
ties

pattern loop-to-zipf "A loop that turns into Zipf" 16 \
	"128 loop,size=62%,passes=2 zipf,touches=300000"
ties

define fits "Uniform in half the limit" limit=128 contenders="adaptive observe stock" \
	settings=plain once=stock run="run_crossover 64M uniform"
target adaptive pace min 0.9804
target observe pace min 0.9804
target observe module_cpu_pct max 2

pattern bystander "Zipf, left to the kernel" 16 "128 zipf,touches=300000" \
	contenders="observe unattached stock" settings=plain extra=8
target unattached time_ms within 1.02 stock
target observe major_faults within 1.05 stock
