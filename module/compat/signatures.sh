#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: signatures.sh HEADERS RELEASE PFUNCT <FUNCTIONS
#
# Print the functions' prototypes as the kernel's BTF has them.  symbols.c includes
# the result, so the compiler refuses any that differs from the one that we call by.

set -eu
headers=$(realpath "$1") release=$2 pfunct=$3
functions=$(cat)
btf=$headers/vmlinux

unchecked() {
	echo "wsclock: warning: signatures of unexported functions are not checked: $1" >&2
	exit 0
}

prototype() {
	"$pfunct" --format_path=btf --prototypes --function="$1" "$btf" 2>/dev/null | grep "[ *]$1("
}

# unpack IMAGE: arm64's is not packed, and BTF is known by its header.  For x86 the
# offsets are those of the boot protocol.
unpack() {
	if [ "$(od -An -tx4 -j56 -N4 "$1")" = ' 644d5241' ]; then
		start=$(LC_ALL=C grep -obUaP '\x9f\xeb\x01\x00\x18\x00{7}' "$1" | cut -d : -f 1 | tail -n 1)
		tail -c "+$((${start:-0} + 1))" "$1" >"$btf"
		return
	fi
	start=$((($(od -An -tu1 -j497 -N1 "$1") + 1) * 512 + $(od -An -tu4 -j584 -N4 "$1")))
	for tool in xz zstd gzip; do
		tail -c "+$((start + 1))" "$1" | "$tool" -dc >"$btf" 2>/dev/null || true
		[ ! -s "$btf" ] || break
	done
}

grep -qs '^CONFIG_DEBUG_INFO_BTF=y' "$headers/include/config/auto.conf" ||
	unchecked "$release was built without BTF"
command -v "$pfunct" >/dev/null || unchecked "pahole is not installed"
if [ ! -s "$btf" ]; then
	image=${headers%/usr/src/*}/boot/vmlinuz-$release
	[ -r "$image" ] || unchecked "there is neither $btf nor $image"
	btf=$(mktemp)
	trap 'rm -f "$btf"' EXIT
	unpack "$image"
fi
prototype schedule >/dev/null || unchecked "$pfunct cannot read the BTF of $release"

echo "#line 1 \"the BTF of $release\""
for function in kallsyms_lookup_name $functions; do
	prototype "$function" && continue
	echo "wsclock: error: the BTF of $release has no function $function" >&2
	exit 1
done
