# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the host-side scripts share: places, messages and the download cache.

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
BUILD=$(realpath -m "${O:-$TOP/build}")
CACHE=$(realpath -m "${XDG_CACHE_HOME:-${HOME:-/root}/.cache}/wsclock")
# Packages that are unpacked, not installed: see tools/packaging/setup.
# shellcheck disable=SC2034
LAYER=$CACHE/layer
PATH=$PATH:/usr/sbin:/sbin
export TOP BUILD CACHE
# Of tools/vm/kernel, when the kernel called "new" is too new.
UNREAD_STATUS=3
# shellcheck disable=SC2034
declare -A TRIPLETS=([amd64]=x86_64-linux-gnu [arm64]=aarch64-linux-gnu)

say() {
	printf '%s: %s\n' "${0#"$TOP"/}" "$*" >&2
}

die() {
	say "$@"
	exit "${DIE_STATUS:-1}"
}

# usage: print the comment that opens the calling script.
usage() {
	sed -n '4,/^$/s/^# \?//p' "$0"
}

# need COMMAND...: fail unless every one is installed.
need() {
	local command

	for command; do
		command -v "$command" >/dev/null ||
			die "$command is missing; 'make setup' installs it"
	done
}

# cached DIR COMMAND...: have COMMAND fill an empty DIR, unless an earlier call
# finished doing so.  Callers in other checkouts wait for the first.
cached() {
	local dir=$1
	shift

	[ -e "$dir/.complete" ] && return
	mkdir -p "$(dirname "$dir")"
	(
		if ! flock -n 6; then
			say "waiting for another process to prepare $dir"
			flock 6
		fi
		[ -e "$dir/.complete" ] && exit
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir" || exit
		"$@" >&2 </dev/null
		touch .complete
	) 6>"$dir.lock"
}

# fingerprint: a short hash of standard input, for naming what is cached.
fingerprint() {
	sha256sum | cut -c-12
}

# sub_make ARG...: a make that inherits nothing from the one that ran us.
sub_make() {
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u O -u DESTDIR \
		make --no-print-directory "$@"
}

# architecture_of KERNEL: in Debian's terms.
architecture_of() {
	case $1 in
	arm64 | new-arm64) echo arm64 ;;
	*) echo amd64 ;;
	esac
}

# build_for KERNEL: where the programs that run on it are built.
build_for() {
	[ "$(architecture_of "$1")" = amd64 ] && echo "$BUILD" || echo "$BUILD/arm64"
}

# too_new: is the kernel called "new" of a series that we have not read?  Prints why.
too_new() {
	local said status=0

	said=$("$TOP/tools/vm/kernel" image new 2>&1) || status=$?
	((status == UNREAD_STATUS)) && echo "${said##*/kernel: }"
}

# accelerator [DEVICE CPUINFO]: print kvm or tcg.  A host without VT-x or AMD-V
# may offer a KVM for paravirtual guests only, in which a stock kernel hangs.
# shellcheck disable=SC2120
accelerator() {
	local device=${1:-/dev/kvm} cpuinfo=${2:-/proc/cpuinfo}

	case ${WSCLOCK_ACCEL:-} in
	kvm | tcg) echo "$WSCLOCK_ACCEL" ;;
	'')
		if [[ -r $device && -w $device ]] && grep -qE '^flags.* (vmx|svm)( |$)' "$cpuinfo"; then
			echo kvm
		else
			echo tcg
		fi
		;;
	*) die "WSCLOCK_ACCEL takes kvm or tcg, not '$WSCLOCK_ACCEL'" ;;
	esac
}

has_instant_disks() {
	qemu-system-x86_64 -machine none -display none -monitor stdio <<<quit &>/dev/null \
		-drive "file=$TOP/COPYING,format=raw,if=none,readonly=on,aio=io_uring"
}
