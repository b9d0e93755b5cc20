#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What each command prints, and what it refuses.
# shellcheck source=selftests/unit/tap.bash
. "${0%/*}/tap.bash"

test_tables_json_and_csv_agree() {
	local run=(run --policy 'fifo,opt' --frames 2 --string '1:w 2 3 1')

	is "$(wssim "${run[@]}")" "\
policy  frames  refs  faults  writebacks  fault_rate     eat_ns  vs_opt
fifo         2     4       4           1    1.000000  8000000.0   1.333
opt          2     4       3           0    0.750000  6000050.0   1.000"
	is "$(wssim "${run[@]}" --csv | sed -n 1,2p)" "\
policy,frames,refs,faults,writebacks,fault_rate,eat_ns,vs_opt
fifo,2,4,4,1,1,8000000.0,1.333"
	gives 'first | [.policy, .frames, .refs, .faults, .writebacks]' '["fifo",2,4,4,1]' "${run[@]}"
	gives 'first | .eat_ns' 9000000 "${run[@]}" --write-time 4ms
}

test_steps() {
	is "$(wssim run --policy fifo --frames 2 --steps --string 'A B:w A C' | sed -n 1,7p)" "\
fifo, 2 frames
page       A  B  A  C
write         W
frame 0    A  A  A  C
frame 1    .  B  B  B
fault      F  F     F
evicted             A"
	gives 'first.steps | [first.frames, last.evicted]' '[["A",null],"B"]' \
		run --policy lru --frames 2 --steps --string 'A B A C'
	refuses 'at most 1000 references' run --frames 2 --steps --generate loop
}

test_lists_of_frames() {
	gives 'map(.frames)' '[4,1,2,10,20,30,256]' run --policy lru --frames 4,1-2,10-35:10,1M --string 1
}

test_aliases_and_repeats_of_policies() {
	gives 'map(.policy)' '["clock","nfu"]' run --policy second-chance,LFU,clock --frames 1 --string 1
	gives 'map(.policy)' '["s3-fifo","arc"]' run --policy S3FIFO --policy arc --frames 1 --string 1
}

test_all_has_the_rivals_unless_it_is_sampled() {
	gives 'any(.policy == "lirs")' true run --policy all --frames 1 --string 1
	gives 'any(.policy == "lirs")' false run --policy all --sampled --frames 1 --string 1
}

test_no_policy_beats_opt() {
	local mode

	for mode in --cluster=1 --sampled; do
		gives 'length > 14 and all(.vs_opt >= 1)' true \
			run --policy all --frames 200 "$mode" --generate zipf,writes=20%
	done
}

test_read_around_helps_a_scan() {
	gives 'first | [.faults, .reads, .prefetched_used]' '[10,80,70]' \
		run --policy fifo --frames 32 --cluster 8 --generate scan,pages=80
}

test_placement_decides_conflict_misses() {
	local cache=(run --policy lru --frames 1000 --cache 256K --ways 1)

	# A loop that just fills the cache conflicts only when frames are arbitrary.
	gives 'map([.placement, .conflict_misses > 300, .cache_misses - .conflict_misses])' \
		'[["arbitrary",true,64],["colouring",false,64],["bin-hopping",false,64]]' \
		"${cache[@]}" --generate loop,pages=64

	# Two pages a cache apart have one colour, but are not placed in succession.
	gives 'map(.conflict_misses)' '[4,0]' "${cache[@]}" --placement colouring,bin-hopping \
		--string '0 64 0 64 0 64'
	gives 'map([.cache_misses, .conflict_misses])' '[[2,0]]' "${cache[@]}" --placement colouring \
		--string '0x0 0x40040 0x3f 0x40040'
	refuses 'multiple of --ways' run --frames 1 --cache 10K --string 1
}

test_one_pass_lru_equals_simulation() {
	local pattern

	for pattern in zipf phases hotscan shuffle; do
		gives 'map(.faults)' \
			"$(wssim run --policy lru --frames 1-110 --generate "$pattern,pages=100" --json |
				jq -c 'map(.faults)')" curve --frames 1-110 --generate "$pattern,pages=100"
	done
}

test_plots_are_svg() {
	wssim curve --policy fifo,lru --svg faults.svg --string 'A B C D A B E A B C D E' >table
	wssim curve --window 5,50 --svg - --generate phases >windows.svg
	wssim load --processes 1 --duration 1s --svg - --string 1 >load.svg
	xmllint --noout faults.svg windows.svg load.svg
	grep -q "Belady's anomaly" faults.svg
	grep -q "Belady's anomaly" table
	is "$(grep -c stroke-dasharray faults.svg windows.svg load.svg | xargs)" \
		'faults.svg:2 windows.svg:2 load.svg:2'
	refuses 'No such file' curve --svg missing/plot.svg --string 1
}

test_names_stay_text() {
	printf 'page\n"a""b,\\c"\n' >input
	gives 'first.members' '["a\"b,\\c"]' curve --window 1 input
	is "$(wssim curve --window 1 --csv input | tail -n 1)" '1,1,1,"a""b,\c"'
}

# load FILTER ARGUMENT...: the filter holds of the runs without (off) and with (on) load control
load() {
	gives "{off: first, on: last} | $1" true load --frames 5000 --duration 30s "${@:2}"
}

test_load_control_ends_thrashing() {
	local scheme

	for scheme in pff global equal proportional priority ws; do
		load '.off.cpu_pct < 20 and .on.cpu_pct > 80 and .on.slowest > 0.6 * .on.fastest and
			.on.longest_ms <= 4000 and .off.suspensions == 0 and .off.thrash_ms > 28000' \
			--processes 4 --allocation "$scheme" --generate uniform,pages=2000
	done
}

test_load_control_pays_where_loading_outlasts_a_suspension() {
	load '.on.cpu_pct > 70 and .on.slowest > 0.6 * .on.fastest and .on.longest_ms <= 500' \
		--processes 4 --generate uniform,pages=2000 --transfer 300us --max-suspend 500ms \
		--duration 100s
}

test_load_control_leaves_alone_what_fits_or_is_alone() {
	load '.on.cpu_pct == 100 and .on.suspensions == 0' --processes 2 --generate uniform,pages=2000
	load '.on.cpu_pct < 20 and .on.suspensions == 0' --processes 1 --generate uniform,pages=9000
}

test_prepaging_replaces_faults() {
	load '.on.prepaged > 10 * .on.faults' --processes 4 --generate uniform,pages=2000
	load '.on.prepaged == 0 and .on.suspensions > 0' --processes 4 --no-prepage --generate uniform,pages=2000
}

test_priority_buys_time() {
	load '.on.fastest > 1.5 * .on.slowest' --processes 3 --priority 300,100,100 --generate uniform,pages=3000
}

test_a_grant_protects_a_small_process_from_a_hog() {
	load '.off.fastest > 40000' --processes 2 --generate loop,pid=1,pages=2000 \
		--generate uniform,pid=2,pages=20k
}

test_bad_arguments() {
	refuses 'is not a command' walk
	refuses 'give --frames' run --string 1
	refuses 'give one input' run --frames 1
	refuses 'one argument too many' run --frames 3 7 0 1
	refuses "'lur' is not one of: " run --policy lur --frames 1 --string 1
	refuses "--frames: '0' is not from 1 to" run --frames 0 --string 1
	refuses "'2.5' is not a whole number" run --frames 2.5 --string 1
	refuses 'could be frames or bytes' run --frames 10k --string 1
	refuses 'ends before it begins' run --frames 5-2 --string 1
	refuses 'give a step' run --frames 1-99999999 --string 1
	refuses 'a time with its unit' eat --fault-time 8
	refuses 'only one of' curve --json --svg - --string 1
	refuses '--processes is at most 256' load --processes 257 --string 1
}

test_a_full_disk_is_an_error() {
	wssim eat 2>error >/dev/full && return 1
	grep -q 'No space' error
}

test_the_examples_in_the_help_run() {
	local command example examples=0

	wssim refs --generate zipf >trace.txt
	gzip <trace.txt >trace.gz
	printf ' L 00001000,8\n' >lackey.log
	cp "$unit/data/version-1.rec" app.rec
	cp app.rec make.rec
	for command in '' run curve load refs eat; do
		while read -r example; do
			bash -c "$example" >/dev/null
			examples=$((examples + 1))
		done < <(wssim ${command:+"$command"} --help | grep '^  wssim ')
	done
	((examples > 10))
}

test_the_manual_has_every_option() {
	local command option

	for command in run curve load refs eat; do
		for option in $(wssim $command --help | sed -n '/--usage/d; s/^      --\([a-z-]*\).*/\1/p'); do
			grep -q -E "Fl -$option( |\$)" "$unit/../../tools/wssim/wssim.1" || is missing "$option"
		done
	done
}

run_tests
