#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Textbook answers and published figures, through the command line.
# shellcheck source=selftests/unit/tap.bash
. "${0%/*}/tap.bash"

# faults WANT POLICIES FRAMES INPUT...
faults() {
	gives 'map(.faults)' "[$1]" run --policy "$2" --frames "$3" "${@:4}"
}

test_twenty_numbers_in_three_frames() {
	faults 15,12,9 fifo,lru,opt 3 - <<<'7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1'
}

test_eleven_letters_in_three_frames() {
	faults 7,5,5 fifo,lru,opt 3 --string 'A B C A B D A D B C B'
}

test_a_loop_one_page_too_long() {
	faults 12,6 lru,opt 3 --string 'A B C D A B C D A B C D'
}

test_beladys_anomaly() {
	local string='A B C D A B E A B C D E'

	faults 9,10 fifo 3,4 --string "$string"
	gives 'map(select(.anomaly) | [.policy, .frames])' '[["fifo",4]]' \
		curve --policy fifo,lru,opt --string "$string"
	is "$(wssim curve --policy fifo --string "$string" | tail -n 1)" \
		"Belady's anomaly: fifo has 9 faults with 3 frames, but 10 with 4."
}

test_the_working_set_of_ten_references() {
	gives 'last | [.wss_pages, .members]' '[5,["1","2","5","6","7"]]' \
		curve --window 10 --string '2 6 1 5 7 7 7 7 5 1'
	gives 'map(.wss_pages)' '[1,2,3,3,3,2,1,1,2,3]' curve --window 3 --string '2 6 1 5 7 7 7 7 5 1'
}

test_decimal_addresses_in_pages_of_100_bytes() {
	reads '1 4 1 6 1 6 1' --page-size 100 --collapse \
		--string '0100 0432 0101 0612 0102 0103 0104 0101 0611 0102'
}

test_effective_access_time() {
	gives 'first | [.eat_ns, .max_fault_rate]' '[8199.8,2.5e-06]' \
		eat --hit-time 200ns --fault-time 8ms --fault-rate 0.001 --slowdown 10%
	gives 'first | .eat_ns' 8199.8 run --policy lru --frames 1 --generate loop,pages=1,refs=1000
}

# The public traces are other people's data, so they lie outside the checkout.
public() {
	local beside=$unit/../../../shared/traces

	[[ -n ${WSCLOCK_TRACES-} || -d $beside ]] ||
		skip "there is no ../shared/traces, and WSCLOCK_TRACES is not set"
	trace=${WSCLOCK_TRACES:-$beside}/$1.trace.gz
}

test_public_cpp() {
	public cpp
	faults 3369,1582,8209,2740,8078,4086 opt,lru,fifo 50,100 "$trace"
	gives 'map([.refs, .faults])' '[[9047,8209],[9047,2740]]' curve --frames 50,100 "$trace"
}

test_public_gli() {
	public gli
	faults 5554,5960,5960 opt,lru,fifo 100 "$trace"
}

test_public_multi2() {
	public multi2
	faults 11707,7071,16542,13554,18388,14943 opt,lru,fifo 600,1800 "$trace"
}

test_public_sprite() {
	public sprite
	faults 20694,39162,45372 opt,lru,fifo 400 "$trace"
}

test_public_gcc() {
	public gcc
	gives 'map([.refs, .faults])' '[[515683,491],[515683,736],[515683,1375]]' \
		run --policy opt,lru,fifo --frames 32 "$trace"
}

# lirs TRACE FRAMES WANT
lirs() {
	public "$1"
	faults "$3" lirs "$2" "$trace"
}

test_public_traces_under_lirs() {
	lirs cpp 50,100,300 4067,2031,1353
	lirs gli 500,1000,1500 3994,2964,2794
	lirs multi2 600,1800,3000 12497,8093,5757
	lirs sprite 200,400,800 74048,40831,19276
}

# CLOCK-Pro is LIRS by other means, and adapts to sprite, which suits LRU.
test_public_traces_under_clock_pro() {
	public multi2
	gives 'first.faults < 1.02 * last.faults' true run --policy clock-pro,lirs --frames 1800 "$trace"
	public sprite
	gives 'first.faults < 0.9 * last.faults' true run --policy clock-pro,lirs --frames 800 "$trace"
}

# adaptive_within TRACE FRAMES FACTOR: adaptive faults less than FACTOR times as much as lru
adaptive_within() {
	public "$1"
	gives "first.faults < $3 * last.faults" true run --policy adaptive,lru --frames "$2" "$trace"
}

test_public_traces_favour_adaptive() {
	adaptive_within cpp 50 1
	adaptive_within gli 1000 1
	adaptive_within multi2 1800 1
	adaptive_within sprite 400 1.10
}

test_adaptive_is_near_lirs_on_loops() {
	local row

	for row in cpp:50 gli:500 gli:1000 gli:1500 multi2:600; do
		public "${row%:*}"
		gives 'first.faults < 1.1 * last.faults' true \
			run --policy adaptive,lirs --frames "${row#*:}" "$trace"
	done
}

run_tests
