# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Debian 12's kernels and their sources, whatever the host's release.  As in
# debian.sh, all is unpacked into the current directory.

# kernel_packages FLAVOUR: the packages that the meta-packages stand for today.
kernel_packages() {
	local headers

	depends "linux-image-$1" '^linux-image-' &&
		headers=$(depends "linux-headers-$1" '^linux-headers-') &&
		echo "$headers" &&
		depends "$headers" '^linux-(headers|kbuild)-'
}

# settle_kernel IMAGE: make the image, modules and headers usable where they lie.
settle_kernel() {
	local release headers

	release=$(basename lib/modules/*)
	headers=$PWD/usr/src/linux-headers-$release
	sed -i "s|\([ =]\)/usr/src/|\1$PWD/usr/src/|" "$headers/Makefile"
	ln -sfn "$headers" "lib/modules/$release/build"
	ln -sfn "${headers%-*}-common" "lib/modules/$release/source"
	ln -s "$1" vmlinuz
	say "indexing the modules of $release"
	depmod -b . "$release"
}

# unpack_kernel ARCHITECTURE [SERIES-]
unpack_kernel() {
	use_archive "amd64,$1" bookworm{,-security}
	unpack kernel_packages "${2-}$1"
	settle_kernel boot/vmlinuz-*
}

# settle_source SERIES: leave only the source tree, as linux/.
settle_source() {
	say "unpacking the source of Linux $1"
	mkdir linux
	xz -T0 -dc "usr/src/linux-source-$1.tar.xz" |
		tar -x -C linux --strip-components=1
	rm -rf usr bin lib sbin libraries.shlibs
}

# unpack_source SERIES
unpack_source() {
	use_archive amd64 bookworm{,-security}
	unpack echo "linux-source-$1"
	settle_source "$1"
}
