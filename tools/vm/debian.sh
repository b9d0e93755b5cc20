# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Fetch Debian's kernel packages and unpack them into the current directory.
# Installing them instead would change what the host boots.

APT_OPTIONS=()

# depends PACKAGE PATTERN: the dependencies of PACKAGE that match.
depends() {
	LC_ALL=C apt-cache "${APT_OPTIONS[@]}" depends "$1" \
		2>/dev/null | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# kernel_packages FLAVOUR: the packages that the meta-packages stand for today.
kernel_packages() {
	local headers

	depends "linux-image-$1" '^linux-image-' &&
		headers=$(depends "linux-headers-$1" '^linux-headers-') &&
		echo "$headers" &&
		depends "$headers" '^linux-(headers|kbuild)-'
}

# download COMMAND...: download the packages that COMMAND names.
download() {
	local names

	names=$("$@") || return
	xargs apt-get "${APT_OPTIONS[@]}" -q -o APT::Sandbox::User="$(id -un)" \
		download <<<"$names"
}

# unpack COMMAND...: download and unpack the packages that COMMAND names.
unpack() {
	local deb

	need apt-get dpkg-deb
	if ! download "$@"; then
		# The host's lists are absent or stale, and may not be ours to
		# update.
		say "fetching package lists"
		rm -f ./*.deb
		mkdir -p apt/lists/partial apt/cache
		APT_OPTIONS=(-o "Dir::State::Lists=$PWD/apt/lists"
			     -o "Dir::Cache=$PWD/apt/cache")
		apt-get "${APT_OPTIONS[@]}" -qq update || true
		download "$@" ||
			die "cannot download from Debian 12's archive ($*)"
		rm -rf apt
	fi
	for deb in ./*.deb; do
		say "unpacking ${deb#./}"
		dpkg-deb -x "$deb" .
		rm "$deb"
	done
}

# unpack_kernel FLAVOUR: image, modules and headers, usable where they lie.
unpack_kernel() {
	local release headers

	unpack kernel_packages "$1"
	[ -d lib ] || ln -s usr/lib lib
	release=$(basename lib/modules/*)
	headers=$PWD/usr/src/linux-headers-$release
	sed -i "s| /usr/src/| $PWD/usr/src/|" "$headers/Makefile"
	ln -sfn "$headers" "lib/modules/$release/build"
	ln -sfn "${headers%-amd64}-common" "lib/modules/$release/source"
	ln -s "boot/vmlinuz-$release" vmlinuz
	say "indexing the modules of $release"
	depmod -b . "$release"
}

# unpack_source SERIES: the source tree, as linux/.
unpack_source() {
	unpack echo "linux-source-$1"
	say "unpacking the source of Linux $1"
	mkdir linux
	xz -T0 -dc "usr/src/linux-source-$1.tar.xz" |
		tar -x -C linux --strip-components=1
	rm -rf usr
}
