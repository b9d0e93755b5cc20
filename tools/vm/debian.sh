# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Fetch Debian's packages and unpack them into the current directory.  Installing
# them instead could change what the host boots, or start a service.

KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
APT_OPTIONS=()

# depends PACKAGE PATTERN: the dependencies of PACKAGE that match.
depends() {
	LC_ALL=C apt-cache "${APT_OPTIONS[@]}" depends "$1" 2>/dev/null |
		sed -n 's/^ *Depends: <\?\([^:>]*\).*/\1/p' | grep -E "$2"
}

# with_missing_dependencies PACKAGE...: those, and what APT would install or upgrade for them.
with_missing_dependencies() {
	LC_ALL=C apt-get "${APT_OPTIONS[@]}" install --simulate --reinstall --no-install-recommends "$@" |
		awk '$1 == "Inst" { print $2; found = 1 } END { exit !found }'
}

# download COMMAND...: download the packages that COMMAND names.
download() {
	local names

	names=$("$@") || return
	xargs apt-get "${APT_OPTIONS[@]}" -qq -o APT::Sandbox::User="$(id -un)" \
		download <<<"$names"
}

# private_lists: from now on APT keeps its package lists below apt/.
private_lists() {
	say "fetching package lists"
	mkdir -p apt/lists/partial apt/cache
	APT_OPTIONS=(-o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt/cache"
		     -o "APT::Sandbox::User=$(id -un)")
}

# mirror_of SUFFIX: where the host gets the suites of Debian 12 or 13 that end so.
mirror_of() {
	# shellcheck disable=SC2016
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v suites="^(bookworm|trixie|(old)?stable)$1\$" \
			'$1 ~ suites && $2 == "main" && !n++ { print $3 }'
}

# use_archive ARCHITECTURES SUITE...: have APT see those alone, on the host's mirrors,
# and nothing installed.  The first of the architectures, which commas part, is native.
use_archive() {
	local mirror security suite

	need apt-get dpkg-deb
	mirror=$(mirror_of '') security=$(mirror_of -security)
	[ -n "$mirror" ] || die "APT's sources name no mirror of Debian 12 or 13"
	private_lists
	mkdir apt/none
	: >apt/status
	for suite in "${@:2}"; do
		case $suite in
		*-security) echo "deb [signed-by=$KEYRING] ${security:-${mirror%/}-security} $suite main" ;;
		*) echo "deb [signed-by=$KEYRING] $mirror $suite main" ;;
		esac
	done >apt/sources.list
	APT_OPTIONS+=(-o "APT::Architecture=${1%%,*}" -o "APT::Architectures=$1"
		      -o "Dir::State::Status=$PWD/apt/status"
		      -o "Dir::Etc::SourceList=$PWD/apt/sources.list"
		      -o "Dir::Etc::SourceParts=$PWD/apt/none"
		      -o "Dir::Etc::Preferences=$PWD/apt/status"
		      -o "Dir::Etc::PreferencesParts=$PWD/apt/none"
		      -o Dir::Cache::pkgcache=packages.bin -o Acquire::Languages=none)
	apt-get "${APT_OPTIONS[@]}" -qq --error-on=any update ||
		die "cannot read the package lists of ${*:2} at $mirror"
}

# The result has a merged /usr, as the host has.  libraries.shlibs is for dpkg-shlibdeps.
unpack_downloads() {
	local deb dir debs=(./*.deb)

	rm -rf apt
	for dir in bin lib sbin; do
		mkdir -p "usr/$dir"
		ln -sfn "usr/$dir" "$dir"
	done
	debs=("${debs[@]#./}")
	say "unpacking ${debs[*]%%_*}"
	for deb in "${debs[@]}"; do
		dpkg-deb --fsys-tarfile "$deb" | tar -xp --keep-directory-symlink
		dpkg-deb --info "$deb" shlibs 2>/dev/null || true
		rm "$deb"
	done >>libraries.shlibs
}

# unpack COMMAND...: download and unpack the packages that COMMAND names, from the
# host's sources unless use_archive has chosen others.
unpack() {
	need apt-get dpkg-deb
	if ! download "$@"; then
		((${#APT_OPTIONS[@]} == 0)) || die "cannot download from Debian's archive ($*)"
		# The host's lists are absent or stale, and may not be ours to update.
		rm -f ./*.deb
		private_lists
		apt-get "${APT_OPTIONS[@]}" -qq update || true
		unpack "$@"
		return
	fi
	unpack_downloads
}
