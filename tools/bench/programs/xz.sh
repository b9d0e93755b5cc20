# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# xz, which uses its hash table at random.

uses_xz() {
	echo xz
}

program_xz() {
	exec xz --threads=1 --lzma2=preset=1,dict=8MiB --stdout input
}

prepare_xz() {
	random_lines 5000 10 >input
	(program_xz) >expected
}
