# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the tests of container runtimes share.  $WSCLOCK_RUNTIME is where their
# packages are unpacked.  Each has one test, because booting is what takes the time.

# shellcheck source=selftests/lib.sh
. "${0%/*}/../lib.sh"
# shellcheck source=tools/wsctl/tests/check.bash
. "$SELFTESTS/../tools/wsctl/tests/check.bash"
# shellcheck source=selftests/lib/systemd.sh
. "$SELFTESTS/lib/systemd.sh"

# Under emulation a daemon written in Go takes most of a minute to start.
# shellcheck disable=SC2034
TIME_LIMIT=$((900 * WSCLOCK_SLOW)) PATIENCE=$((6 * PATIENCE)) WSCTL=(in_system wsctl)
readonly IMAGE=localhost/load:1

# use_runtime TARGET: or skip, naming the make target that provides it.
use_runtime() {
	need_disposable_machine
	need /lib/systemd/systemd dbus-daemon
	[ -d "${WSCLOCK_RUNTIME-}" ] || skip "run it by: make $1"
	mount -t overlay -o "lowerdir=$WSCLOCK_RUNTIME/usr:/usr" runtime /usr
	defer umount -l /usr
	# systemd gets a /run of its own, which would hide the disk.
	mkdir "$TMP/disk"
	mount --bind "$SCRATCH" "$TMP/disk"
	defer umount -l "$TMP/disk"
	SCRATCH=$TMP/disk
	write_units
}

# daemon NAME COMMAND...: a service, whose output is shown if the test fails.
daemon() {
	unit "$1.service" '[Service]' Delegate=yes "ExecStart=${*:2}" "StandardOutput=append:$TMP/$1.log"
	trap 'show_logs; finish_test' EXIT
}

# Leaves $? as it was, for finish_test.
show_logs() {
	local status=$?

	trap - ERR
	set +e
	((status == KSFT_PASS)) || tail -n 20 "$TMP"/*.log
	return "$status"
}

# make_image: $IMAGE in $TMP/image.tar, as "docker save" would write it.  It holds
# wsload alone, which sleeps unless given a command, as a pod's sandbox must.
make_image() {
	local dir=$TMP/image digest

	mkdir "$dir"
	tar -C "$(dirname "$(command -v wsload)")" -cf "$dir/layer.tar" wsload
	read -r digest _ < <(sha256sum "$dir/layer.tar")
	cat >"$dir/config.json" <<-EOF
		{ "architecture": "amd64", "os": "linux",
		  "config": { "Cmd": ["/wsload", "--size", "4K", "loop,nap=1000s"] },
		  "rootfs": { "type": "layers", "diff_ids": ["sha256:$digest"] } }
	EOF
	cat >"$dir/manifest.json" <<-EOF
		[{ "Config": "config.json", "RepoTags": ["$IMAGE"], "Layers": ["layer.tar"] }]
	EOF
	tar -C "$dir" -cf "$TMP/image.tar" manifest.json config.json layer.tar
}

# boot_node SLICE: with the image made.  The runtimes take the slice in which they put
# containers to be at the top of the hierarchy, so that is what systemd is given.
boot_node() {
	SLICE=$CGROUPS/$1
	make_image
	CG=$CGROUPS boot
	defer remove_cgroup "$SLICE"
	defer kill -KILL "$INIT"
}

start_containerd() {
	in_system systemctl start containerd
	wait_for in_system test -S /run/containerd/containerd.sock
}

# await_attachment: of $SLICE, by wsclock.service.  Sets $WS.
await_attachment() {
	wait_for test -d "$SLICE"
	WS=$PROC/cgroups/$(stat -c %i "$SLICE")
	wait_for test -e "$WS/children"
}

# has_priority NAME PRIORITY: the child whose path ends so.
has_priority() {
	grep -Eq "^([0-9]+ ){5}$2 .*$1\$" "$WS/children"
}

# has_resident NAME MIN_MIB MAX_MIB: by wsctl status, whose output it leaves.
has_resident() {
	local bytes

	OUT=$(in_system wsctl status --json "$1" 2>/dev/null) || return
	field bytes resident_bytes
	holds "$bytes > $2 * MiB && $bytes < $3 * MiB"
}
