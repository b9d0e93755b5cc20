# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# grep -r, eight times over 700 files of 41.6 MiB in all.

TREE_FILES=700
TREE_PASSES=8

uses_tree() {
	echo grep
}

# program_tree [PASSES]
program_tree() {
	local i

	for ((i = 0; i < ${1:-$TREE_PASSES}; i++)); do
		grep -rhF '#include' files || return
	done
}

# tree_pages INDEX: a file's size, from 3 to 28 pages, in $REPLY.
tree_pages() {
	REPLY=$((3 + $1 * 7 % 25 + ($1 % 5 == 0)))
}

prepare_tree() {
	local i

	random_lines 2000 8 >text
	for ((i = 0; i < TREE_FILES; i++)); do
		mkdir -p "files/$((i % 20))"
		tree_pages "$i"
		{ echo '#include' && head -c $((REPLY * 4096 - 9)) text; } >"files/$((i % 20))/$i"
	done
	rm text
	(program_tree "$TREE_PASSES") >expected
}

# Every pass takes the files in one order, so the references are a loop.
opt_tree() {
	local i pages=0

	for ((i = 0; i < TREE_FILES; i++)); do
		tree_pages "$i"
		pages=$((pages + REPLY))
	done
	opt_reads --size $((pages * 4))K "loop,passes=$TREE_PASSES"
}
