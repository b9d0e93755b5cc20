# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# On the host: prepare the programs and data that cases need, and boot a VM.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../vm/lib.sh"
# shellcheck source=tools/bench/lib/cases.sh
. "$TOP/tools/bench/lib/cases.sh"
# shellcheck source=tools/bench/lib/programs.sh
. "$TOP/tools/bench/lib/programs.sh"

export BENCH_CONTENDERS='' BENCH_POLICIES='' BENCH_SETTINGS='' BENCH_SET=''
export BENCH_REPEATS=3 BENCH_TIME_LIMIT=60 BENCH_FULL=0
export BENCH_DATA BENCH_BOOT BENCH_KERNEL BENCH_MACHINE

# prepare CASE...: data is made again whenever the code that makes it changes.
prepare() {
	local name data

	sub_make -s -C "$TOP/selftests" O="$BUILD" "$BUILD/bin/wsload" >&2
	sub_make -s -C "$BENCH" O="$BUILD" >&2
	BENCH_DATA=$BUILD/bench/data/$(fingerprint <"$BENCH/lib/programs.sh")
	for name; do
		for data in ${attribute[$name.needs]}; do
			LC_ALL=C cached "$BENCH_DATA/$data" "prepare_$data"
		done
	done
}

# describe_machine MIB
describe_machine() {
	local accelerator=emulation instant=true

	[ "$(accelerator)" != kvm ] || accelerator=KVM
	has_instant_disks || instant=false
	jq -nc --arg accelerator "$accelerator" --argjson memory_mib "$1" \
		--argjson instant_disks "$instant" \
		--arg cpu "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)" \
		--argjson host_cpus "$(nproc)" --arg date "$(date -u +%F)" \
		--arg qemu "$(qemu-system-x86_64 --version | awk 'NR == 1 { print $4 }')" \
		--arg commit "$(git -C "$TOP" describe --always --dirty 2>/dev/null)" \
		'$ARGS.named'
}

# boot KERNEL MIB CASE...: run cases in one VM, and print their results.  The
# first case chooses the disks.
boot() {
	local name options=()

	[ "${attribute[$3.disks]}" != instant ] || options=(--instant-disks)
	BENCH_KERNEL=${1//[^[:alnum:]._\/-]/_}
	BENCH_BOOT=$(date -u +%FT%T.%3NZ)
	BENCH_MACHINE=$(describe_machine "$2")
	for name in "${!BENCH_@}"; do
		options+=(--env "$name")
	done
	"$TOP/tools/vm/run" --kernel "$1" --memory "$2" --parallel \
		--timeout $((120 + ($# - 2) * BENCH_REPEATS * BENCH_TIME_LIMIT * 4)) \
		"${options[@]}" -- "$BENCH/guest" "${@:3}" </dev/null
}
