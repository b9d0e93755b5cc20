# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A C build, done three times.  The compiler lies on the disk with the sources,
# so that its code competes for memory with the headers.

uses_build() {
	echo make gcc "$(gcc -print-prog-name=cc1)"
}

# program_build [TARGET]
program_build() {
	for _ in 1 2 3; do
		make -s "$@" || return
	done
}

# Each of 6 sources includes 8 of 24 headers, which are mostly comments.
prepare_build() {
	local i j

	cp "$(gcc -print-prog-name=cc1)" .
	for i in {0..23}; do
		random_lines 1600 9 | awk -v i="$i" '
			{ print NR % 100 ? "/* " $0 " */" : "int h" i "_" NR "(long " $1 ");" }' >"$i.h"
	done
	for i in {0..5}; do
		for j in 0 1 2 3 $((4 + i * 3)) $((5 + i * 3)) $((6 + i * 3)) $((22 + i % 2)); do
			echo "#include \"$j.h\""
		done >"$i.c"
		c_functions $((4 + i)) >>"$i.c"
	done
	# shellcheck disable=SC2016
	printf '%s\n' 'all: 0.s 1.s 2.s 3.s 4.s 5.s' '%.s: %.c' \
		$'\tgcc -B ./ -nostdinc -S -o - $<' >Makefile
	(program_build all) >expected
}

run_build() {
	echo 0 >"$CG/memory.swap.max"
	run_cold build
}
