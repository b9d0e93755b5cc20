# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# On the host: prepare the programs and data that cases need, and boot VMs.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../vm/lib.sh"
# shellcheck source=tools/vm/debian.sh
. "$TOP/tools/vm/debian.sh"
# shellcheck source=tools/lib/jobs.sh
. "$TOP/tools/lib/jobs.sh"
# shellcheck source=tools/bench/lib/cases.sh
. "$TOP/tools/bench/lib/cases.sh"
# shellcheck source=tools/bench/lib/programs.sh
. "$TOP/tools/bench/lib/programs.sh"
# shellcheck source=tools/bench/lib/results.sh
. "$TOP/tools/bench/lib/results.sh"

# VMs on the counted clock that run side by side.
AT_ONCE=2
# What the disks may take of a VM's memory on that clock.
DISKS_MIB=4096

export BENCH_CONTENDERS='' BENCH_POLICIES='' BENCH_SETTINGS='' BENCH_SET=''
export BENCH_TIME_LIMIT=60 BENCH_FULL=0 BENCH_QUICK=0 BENCH_CACHE=$CACHE
export BENCH_DATA BENCH_BOOT BENCH_KERNEL BENCH_MACHINE BENCH_CLOCK BENCH_FILES
# Left empty, the repeats and the clock are each case's own.
export BENCH_REPEATS=''
clock='' latency_us=80

# pack NAME: as one archive, which the guest reads far sooner than many files.
pack() {
	mkdir "$1"
	"uses_$1" >/dev/null
	(cd "$1" && "prepare_$1")
	tar -cf "../$1.tar" "$1"
	rm -r "$1"
}

# prepare CASE...: data is made again whenever the code that makes it changes.
prepare() {
	local name data

	sub_make -s -C "$TOP/tools/wsload" O="$BUILD" >&2
	sub_make -s -C "$BENCH" O="$BUILD" >&2
	BENCH_DATA=$BUILD/bench/data/$(cat "$BENCH"/{lib/programs.sh,programs/*} | fingerprint)
	for name; do
		[ -z "${attribute[$name.opt]}" ] || [ -x "$BUILD/bin/wssim" ] ||
			sub_make -s -C "$TOP/tools/wssim" O="$BUILD" >&2
		for data in ${attribute[$name.tools]}; do
			sub_make -s -C "$TOP/tools/$data" O="$BUILD" >&2
		done
		for data in ${attribute[$name.needs]}; do
			LC_ALL=C cached "$BENCH_DATA/$data" pack "$data"
		done
	done
}

# prepare_arm64 CASE...: its root has none of the unmodified programs.
prepare_arm64() {
	local name

	for name; do
		[ -z "${attribute[$name.needs]}" ] || die "$name runs only on x86-64"
	done
	sub_make -C "$TOP" O="$BUILD" arm64-programs >&2
	export WSCLOCK_ACCEL=tcg
}

# with_links PATH: its file, and every link on the way there.
with_links() {
	local path=$1 target

	realpath -eq "$path" || return 0
	while [ -n "$path" ]; do
		if [ -L "$path" ]; then
			target=$(readlink "$path")
			[[ $target == /* ]] || target=$(realpath "${path%/*}/")/$target
			echo "$path"
			with_links "$target"
		fi
		path=${path%/*}
	done
}

# files_of KERNEL CASE...: what their runs open of the host's files.  The guest sees
# those of the layer at its root.
files_of() {
	local name file layer

	layer=$(realpath -m "$LAYER")
	{
		echo /etc/{ld.so.cache,localtime,nsswitch.conf,passwd} /var/run stat
		echo "$(build_for "$1")"/bin/ws{ask,drop,fork,hold,load,refs}
		for name in "${@:2}"; do
			for file in ${attribute[$name.needs]}; do
				"uses_$file"
			done
			for file in ${attribute[$name.tools]}; do
				echo "$(build_for "$1")/bin/$file"
			done
		done
	} | tr ' ' '\n' | sort -u | while read -r file; do
		[[ $file == /* ]] || file=$(PATH=$layer/usr/bin:/usr/local/bin:/usr/bin command -v "$file") || continue
		echo "$file"
		LD_LIBRARY_PATH=$layer/usr/lib/${TRIPLETS[amd64]} ldd "$file" 2>/dev/null | grep -o '/[^ ]*' || true
	done | sort -u | while read -r file; do
		with_links "$file"
	done | while read -r file; do
		echo "${file#"$layer"}"
	done | sort -u
}

# describe_machine MIB
describe_machine() {
	local accelerator=emulation latency=$latency_us

	[[ $BENCH_CLOCK == counted || $(accelerator) != kvm ]] || accelerator=KVM
	[ "$BENCH_CLOCK" = counted ] || latency=null
	jq -nc --arg accelerator "$accelerator" --argjson memory_mib "$1" \
		--arg clock "$BENCH_CLOCK" --argjson disk_latency_us "$latency" \
		--argjson instant_disks false \
		--arg cpu "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)" \
		--argjson host_cpus "$(nproc)" --arg date "$(date -u +%F)" \
		--arg qemu "$(qemu-system-x86_64 --version | awk 'NR == 1 { print $4 }')" \
		--arg commit "$(git -C "$TOP" describe --always --dirty 2>/dev/null)" \
		'$ARGS.named'
}

# opt_reads ARGUMENT...: OPT's faults at the limit on the references of a wsload.
opt_reads() {
	"$BUILD/bin/wsload" --print --seed $((repeat * 100)) "$@" |
		"$BUILD/bin/wssim" run --policy opt --frames "${limit}M" --json - | jq -e '.[0].faults'
}

# run_opt CASE...: print the results of the contender that needs no VM.
run_opt() {
	local name settings contender=opt repeat=1 reads

	for name; do
		plan_case "$name"
		among opt "${order[*]}" || continue
		reads=$(eval "${attribute[$name.opt]}")
		for settings in $all_settings; do
			printf '%s,"figures":{"pages_read":%d}}\n' "$(result_head ok)" "$reads"
		done
	done
}

# clock_of CASE
clock_of() {
	if [ "${attribute[$1.cpus]}" != 1 ]; then
		echo wall
	elif [ -n "$clock" ]; then
		echo "$clock"
	elif [ "$(accelerator)" = kvm ]; then
		echo wall
	else
		echo counted
	fi
}

# Say when, by the host's clock, each line of progress came.
stamp() {
	local line

	while IFS= read -r line; do
		printf '%4d s  %s\n' "$SECONDS" "$line" >&2
	done
}

# boot KERNEL CASE...: run cases of one kind in one VM, and print their results.
boot() {
	local name memory=${attribute[$2.machine]} options=(--parallel)

	BENCH_CLOCK=$(clock_of "$2")
	BENCH_KERNEL=${1//[^[:alnum:]._\/-]/_}
	BENCH_BOOT=$(date -u +%FT%T.%3NZ)
	BENCH_MACHINE=$(describe_machine "$memory")
	BENCH_FILES=$(files_of "$@")
	if [ "$BENCH_CLOCK" = counted ]; then
		options=(--clock counted --disk-latency "$latency_us")
		memory=$((memory + DISKS_MIB))
	fi
	for name in "${!BENCH_@}"; do
		options+=(--env "$name")
	done
	run_opt "${@:2}"
	# Whole lines, since another VM adds to the same file.
	{
		"$TOP/tools/vm/run" --kernel "$1" --memory "$memory" "${options[@]}" \
			--timeout $((300 + ($# - 1) * ${BENCH_REPEATS:-$WALL_REPEATS} * BENCH_TIME_LIMIT * 20)) \
			-- "$BENCH/guest" "${@:2}" </dev/null 2>&3 | grep --line-buffered "" >&4
	} 4>&1 3> >(stamp)
}

# run_cases KERNELS CASE...: print their results, and set $jobs_status if a VM fails.
# A VM takes the cases that want the same machine; with only one kernel to keep the
# host busy, those of one group.  VMs on the wall clock come last, and run alone.
run_cases() {
	local name kernel kind kinds=() on at_once=$AT_ONCE
	local -A names

	for name in "${@:2}"; do
		kind=$(clock_of "$name"),${attribute[$name.machine]}
		[[ $1 == *,* || $kind == wall,* ]] || kind+=,${attribute[$name.group]}
		[ -n "${names[$kind]-}" ] || kinds+=("$kind")
		names[$kind]+=" $name"
	done
	for on in counted wall; do
		for kind in "${kinds[@]}"; do
			[[ $kind == "$on",* ]] || continue
			for kernel in ${1//,/ }; do
				# shellcheck disable=SC2086
				start_job "$at_once" boot "$kernel" ${names[$kind]}
			done
		done
		at_once=1
	done
	await_jobs 0
}
