# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# GNU sort, with all of its input in memory.

uses_sort() {
	echo sort
}

program_sort() {
	exec sort --parallel=1 --buffer-size=64M input
}

prepare_sort() {
	random_lines 20000 60 >input
	(program_sort) >expected
}
