# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# The patterns again, through pread, on page cache that nobody maps.

# through_pread NAME TITLE LIMIT "MIB STAGE" [KEY=VALUE...]: on $fs.  A file starts
# on its disk, except on tmpfs.
# shellcheck disable=SC2016
through_pread() {
	local -A place=([ext4]='$SCRATCH' [xfs]='$XFS' [tmpfs]='$WORK')
	local start=cold

	[ "$fs" != tmpfs ] || start=filled
	pattern "pread-$1-$fs" "$2, through pread on $fs" "$3" "$4" \
		"--writes 0 --pread --file ${place[$fs]}" opt="${start}_opt $4" \
		before=mount_file_systems "${@:5}"
}

for fs in ext4 xfs tmpfs; do
	# The loops are judged against OPT, so one file system is enough for their peers,
	# as it is for the time with no limit.
	shown=(spare=unlimited) loops=(spare="mglru lru unlimited")
	[ $fs != ext4 ] || shown=(headline=pages_read) loops=(headline=pages_read)

	through_pread loop "Loop over 1.25 times the limit" 32 "$LOOP" "${loops[@]}"
	near_opt
	through_pread shuffle "The loop in a shuffled order" 32 "80 shuffle,passes=5" "${loops[@]}"
	near_opt
	through_pread zipf "Zipf over 6 times the limit" 16 "384 zipf,touches=120000" "${shown[@]}"
	target adaptive pages_read fewer 1.05
	ties_in_time
	through_pread hotscan "A hot set beside a repeated scan" 16 "$HOTSCAN" "${shown[@]}"
	target adaptive pages_read within 1
	through_pread phases "Moving phases over 3 times the limit" 16 "192 phases,touches=200000" \
		"${shown[@]}"
	ties
done

fs=ext4 shown=(headline=pages_read spare=unlimited)
through_pread zipf-long "Zipf over 6 times the limit, for 5 times as long" 16 "384 zipf,touches=600000" "${shown[@]}"
target adaptive pages_read fewer 1.05
ties_in_time
through_pread uniform "Uniform over 1.25 times the limit" 32 "80 uniform,touches=120000" "${shown[@]}"
ties

for name in pread-{loop-xfs,shuffle-ext4,zipf-tmpfs}; do
	amend "$name" quick=1
done

# mixed NAME TITLE HEAP MIB STAGE: one process, whose heap and cache compete.
mixed() {
	define "mixed-$1" "$2" limit=32 headline=pages_read cut=2.0 \
		run="run_load --heap $3 --size $4M --pread --file \$SCRATCH $5,writes=0"
	target adaptive pages_read within 1.05
}

mixed hot-file "A file of 16 MiB, used 10 times as often as a heap of 28" 28M:10:uniform \
	16 uniform,touches=100000
mixed hot-heap "A heap of 16 MiB, used 10 times as often as a file of 64" 16M:1000:uniform \
	64 uniform,touches=15000
mixed zipf "Zipf over a heap of 32 MiB and a file of 64" 32M:100:zipf 64 zipf,touches=60000
mixed loop "Zipf over a heap of 24 MiB, and a loop over a file of 24" 24M:25:zipf \
	24 loop,touches=100000
amend mixed-hot-file quick=1

run_mapped() {
	echo 0 >"$CG/memory.swap.max"
	start_load --size 28M --writes 0 --file "$SCRATCH" uniform,nap=1ms,burst=5
	start_load --size 16M --writes 0 --pread --file "$SCRATCH" uniform,touches=100000
	begin
	finish 1
	stop_loads
}

define mixed-mapped "A busy file of 16 MiB, and a mapped one of 28 that is seldom used; no swap" \
	limit=32 run=run_mapped headline=pages_read
target adaptive pages_read within 1.05

run_log() {
	start_load --heap 14M:100:zipf --size 12M --pread --file "$SCRATCH" zipf,touches=200000,writes=0
	begin
	start exec dd if=/dev/zero of="$SCRATCH/log" bs=64K count=2000 status=none
	finish 0
	rm "$SCRATCH/log"
}

define mixed-log "A heap and a file that fit, while 4 times the limit is written" limit=32 \
	needs=backup before="dd count=0 status=none" run=run_log headline=pages_read
target adaptive pages_read within 1.05
