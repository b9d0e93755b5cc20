# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A real systemd, as init of a PID namespace in $CG.

# unit NAME LINE...
unit() {
	printf '%s\n' "${@:2}" >"$TMP/units/$1"
}

# Only these units exist, so that nothing of the machine's own is started.
write_units() {
	local wsctl

	wsctl=$(realpath "$(command -v wsctl)")
	mkdir "$TMP/units" "$TMP/etc"
	# Packages that are only unpacked have made neither of these.
	{ grep -v ^messagebus: /etc/passwd && echo messagebus:x:65533:65534::/:; } >"$TMP/etc/passwd"
	printf '%032x\n' 1 >"$TMP/etc/machine-id"
	unit sysinit.target '[Unit]' DefaultDependencies=no
	unit basic.target '[Unit]' DefaultDependencies=no
	unit default.target '[Unit]' 'Wants=dbus.service wsclock.service'
	unit dbus.socket '[Socket]' ListenStream=/run/dbus/system_bus_socket
	unit dbus.service '[Unit]' Requires=dbus.socket '[Service]' Type=notify \
		'ExecStart=/usr/bin/dbus-daemon --system --address=systemd: --nofork --nopidfile'
	sed "s|@BINDIR@|${wsctl%/*}|; /^ProtectHome/d" \
		"$SELFTESTS/../tools/wsctl/wsclock.service.in" >"$TMP/units/wsclock.service"
}

in_system() {
	nsenter --target "$INIT" --mount --pid "$@"
}

has_booted() {
	read -r INIT <"$CG/init.scope/cgroup.procs" && in_system busctl --timeout 2 \
		call org.freedesktop.systemd1 / org.freedesktop.DBus.Peer Ping
} &>/dev/null

# boot: with the units in $TMP/units, and the files in $TMP/etc over those of /etc.
boot() {
	# shellcheck disable=SC2016
	unshare --pid --fork --mount-proc sh -ec '
		echo 0 >"$2/cgroup.procs"
		mount -t tmpfs run /run
		mount -t overlay -o "lowerdir=$1/etc:/etc" etc /etc
		export SYSTEMD_UNIT_PATH=$1/units:/run/systemd/transient
		export SYSTEMD_GENERATOR_PATH=/none SYSTEMD_ENVIRONMENT_GENERATOR_PATH=/none
		container=wsclock exec /lib/systemd/systemd --system --log-target=null' \
		- "$TMP" "$CG" &
	disown
	wait_for has_booted
}
