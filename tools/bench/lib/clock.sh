# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: keep the host from bending either clock.

# A guest that waits for one of the host's files is idle, so the counted clock
# leaps ahead.  Touching a file or a link copies it into the guest's memory.
# What this shell has mapped stays where it is, and is read into the cache.
hold_files() {
	local mapped

	mapfile -t mapped < <(awk '$6 ~ /^\// && !seen[$6]++ { print $6 }' "/proc/$$/maps")
	cat "${mapped[@]}" >/dev/null
	xargs -d '\n' touch -ahc "$WSCLOCK_KO" <<<"$BENCH_FILES"
	# Attaching runs this, which also looks for files that do not exist.
	stat / >/dev/null
}

# count_host_requests: that have been answered so far, if they bend the clock.
count_host_requests() {
	local device interrupts

	REPLY=0
	[ "$VM_CLOCK" = counted ] || return 0
	interrupts=$(</proc/interrupts)$'\n'
	for device in /sys/bus/virtio/drivers/9pnet_virtio/virtio*; do
		[[ $interrupts =~ :\ +([0-9]+)[^$'\n']*\ "${device##*/}"-requests$'\n' ]] ||
			fail "cannot count the requests for the host's files: $device has no interrupt"
		REPLY=$((REPLY + BASH_REMATCH[1]))
	done
}

# QEMU resizes its TLB only when the guest flushes it.  A process alone on a CPU
# can stay at a tenth of its speed, which would flatter whoever samples it.  So
# every CPU switches address space 20 times a second, whoever is in charge.
start_ticks() {
	local cpu

	for cpu in /sys/devices/system/cpu/cpu[0-9]*; do
		while :; do nap_ms 50; done &
		disown
		taskset -pc "${cpu##*cpu}" $! >/dev/null
	done
}

set_up_clock() {
	hold_files
	[[ $VM_CLOCK == counted || $BENCH_MACHINE == *'"KVM"'* ]] || start_ticks
}
