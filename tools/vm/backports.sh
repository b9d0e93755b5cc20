# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The kernel called "new": the latest in Debian 13's backports, with the compiler
# that built it.  As in debian.sh, all is unpacked into the current directory.

# use_backports ARCHITECTURE
use_backports() {
	use_archive "amd64,$1" trixie{,-backports}
	APT_OPTIONS+=(-t trixie-backports)
}

# check_series RELEASE: end with $UNREAD_STATUS unless DKMS would build for it.
check_series() {
	local known

	known=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' "$TOP/dkms.conf")
	[[ $1 =~ $known || ${WSCLOCK_UNREAD_KERNEL-} == 1 ]] ||
		DIE_STATUS=$UNREAD_STATUS die "Debian 13's backports have moved to Linux $1," \
			"against which wsclock has not been read; WSCLOCK_UNREAD_KERNEL=1 tries it"
}

# new_packages RELEASE: the kernel, and all that its headers need but gcc's sanitizers.
new_packages() {
	printf '%s\n' linux-{binary,modules}-"$1"
	with_missing_dependencies "linux-headers-$1" | grep -Ev '^lib.*san[0-9]+(-|$)'
}

# wrap_programs DIR...: make each program there run with the C library that came with it.
wrap_programs() {
	local libraries=$PWD/usr/lib/x86_64-linux-gnu program programs

	mapfile -t programs < <(find "$@" -type f -perm -u+x ! -name '*.so*')
	for program in "${programs[@]}"; do
		[ "$(od -An -tx4 -N4 "$program")" = ' 464c457f' ] || continue
		mv "$program" "$program.elf"
		cat >"$program" <<-EOT
			#!/bin/sh
			exec '$libraries/ld-linux-x86-64.so.2' --library-path '$libraries' \\
			--argv0 "\$0" '$PWD/$program.elf' "\$@"
		EOT
		chmod +x "$program"
	done
}

# unpack_new_kernel ARCHITECTURE
unpack_new_kernel() {
	local release compiler target=${TRIPLETS[$1]}

	use_backports "$1"
	release=$(depends "linux-headers-$1" '^linux-headers-') ||
		die "Debian 13's backports have no linux-headers-$1"
	release=${release#linux-headers-}
	check_series "$release"
	unpack new_packages "$release"
	settle_kernel "usr/lib/modules/$release/vmlinuz"

	wrap_programs usr/bin usr/libexec usr/lib/linux-kbuild-*
	for compiler in usr/libexec/gcc*/"$target"/*; do
		ln -sr "usr/bin/$target-as" "$compiler/as"
		ln -sr "usr/bin/$target-as" "$compiler/"
	done
	cat >>"lib/modules/$release/build/.kernelvariables" <<-EOT
		override CROSS_COMPILE = $PWD/usr/bin/$target-
		override PAHOLE = $PWD/usr/bin/pahole
	EOT
}

# unpack_new_source SERIES
unpack_new_source() {
	use_backports amd64
	unpack echo "linux-source-$1"
	settle_source "$1"
}
