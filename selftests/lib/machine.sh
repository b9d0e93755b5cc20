# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The module and the rest of the machine.  A test's changes are undone after it.

readonly TRACING=/sys/kernel/tracing

# patching COMMAND...: for whatever makes the kernel patch its own code.
patching() {
	if [ "${VM_PATCH_RACE:-0}" = 1 ]; then
		vm-patch "$@"
	else
		"$@"
	fi
}

# load_module [PARAMETER...]
# shellcheck disable=SC2120
load_module() {
	if [ -n "${WSCLOCK_KO-}" ]; then
		patching insmod "$WSCLOCK_KO" "$@"
	else
		patching modprobe wsclock "$@"
	fi
}

unload_module() {
	patching rmmod wsclock
}

# reload_module [PARAMETER...]: the next test gets a module without them.
reload_module() {
	unload_module
	defer unload_module_if_loaded
	load_module "$@"
}

unload_module_if_loaded() {
	[ ! -d "$PROC" ] || unload_module
}

# put FILE TEXT
put() {
	echo "$2" >"$1"
}

# override FILE TEXT: set one of the kernel's settings for this test.
override() {
	local old

	[ -e "$1" ] || skip "this kernel has no $1"
	read -r old <"$1"
	[[ ! $old =~ \[(.*)\] ]] || old=${BASH_REMATCH[1]}
	defer put "$1" "$old"
	put "$1" "$2"
}

# mglru y|n
mglru() {
	override /sys/kernel/mm/lru_gen/enabled "$1"
}

huge_pages() {
	override /sys/kernel/mm/transparent_hugepage/enabled madvise
}

no_swap_readahead() {
	override /proc/sys/vm/page-cluster 0
}

# Linux 7.3 reads 8 MiB around a fault on a virtio disk, with which any policy
# thrashes in cgroups as small as ours.  Older kernels read this much.
small_readahead() {
	local file

	file=/sys/class/bdi/$(stat -c %Hd:%Ld "$SCRATCH")/read_ahead_kb
	[ ! -e "$file" ] || override "$file" 128
}

# need_speed WHY
need_speed() {
	((WSCLOCK_SLOW == 1)) || skip "on so slow a machine, $1"
}

# need_x86 WHY
need_x86() {
	[ "$HOSTTYPE" = x86_64 ] || skip "this is about x86: $1"
}

need_disposable_machine() {
	[[ -n ${VM_KERNEL-} || ${WSCLOCK_DISPOSABLE-} == 1 ]] ||
		skip "may need a reboot to undo; set WSCLOCK_DISPOSABLE=1"
}

# swap_areas ARRAY
swap_areas() {
	local _name _rest _areas=()

	while read -r _name _rest; do
		[ "$_name" = Filename ] || _areas+=("$_name")
	done </proc/swaps
	read -ra "$1" <<<"${_areas[*]}"
}

without_swap() {
	local areas area

	swap_areas areas
	for area in "${areas[@]}"; do
		swapoff "$area"
		defer swapon "$area"
	done
}

# swap_on DEVICE [KIB]: use it before any other swap.
swap_on() {
	mkswap -q "$@"
	swapon --priority 32767 "$1"
	defer swapoff "$1"
}

# trace EVENT FILTER: record one of our tracepoints, for $CG alone.
trace() {
	local event=$TRACING/events/wsclock/wsclock_$1

	[ -d "$event" ] || fail "there is no tracepoint wsclock_$1"
	put "$event/filter" "cgroup_id == $ID && ${2//$'\n'/}" || fail "$(<"$event/filter")"
	defer put "$event/filter" 0
	defer put "$event/enable" 0
	: >"$TRACING/trace"
	put "$event/enable" 1
}

# traced EVENT: has it been recorded?
traced() {
	grep -qm1 " wsclock_$1: " "$TRACING/trace"
}

# probe p|r EVENT FUNCTION [FILTER]: record its calls, or its returns, as that event.
probe() {
	local event=$TRACING/events/wsclock_test/wsclock_$2

	[ -e "$TRACING/kprobe_events" ] || skip "this kernel has no kprobe events"
	define_probe "$1:wsclock_test/wsclock_$2 $3"
	defer define_probe "-:wsclock_test/wsclock_$2"
	[ -z "${4-}" ] || put "$event/filter" "$4"
	: >"$TRACING/trace"
	defer put "$event/enable" 0
	put "$event/enable" 1
}

define_probe() {
	echo "$1" >>"$TRACING/kprobe_events"
}

# has_argument FUNCTION NAME: false also on kernels whose probes do not know names.
has_argument() {
	define_probe "p:wsclock_test/argument $1 $2" 2>/dev/null && define_probe -:wsclock_test/argument
}

# count_flushes: of whole address spaces from the TLB, by the daemons.
count_flushes() {
	need_x86 "elsewhere a flush is an instruction, which cannot be traced"
	probe p flush "flush_tlb_mm_range end=%dx:s64" 'comm ~ "wsclock/*" && end == -1'
}

# flushes VARIABLE: how many there have been since.
flushes() {
	printf -v "$1" %d "$(grep -c ' wsclock_flush: ' "$TRACING/trace")"
}

expect_no_leak() {
	local control=/sys/kernel/debug/kmemleak

	unload_module_if_loaded
	# kmemleak reports only what is five seconds old and unchanged between scans.
	put "$control" scan
	nap 5
	put "$control" scan
	# sysfs_slab_add() leaks a name when an allocation of its own is made to fail.
	awk -v RS='unreferenced object' 'NF && !/sysfs_slab_add/' "$control" >"$TMP/leaks"
	expect_file "$TMP/leaks" ''
}
