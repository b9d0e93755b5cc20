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
for name in pread-{loop-xfs,shuffle-ext4,zipf-tmpfs}; do
	amend "$name" quick=1
done
