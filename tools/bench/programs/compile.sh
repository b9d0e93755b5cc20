# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# gcc on one large file.

uses_compile() {
	echo gcc "$(gcc -print-prog-name=cc1)" /usr/include/stdc-predef.h
}

# program_compile [FILE]
program_compile() {
	exec gcc -S -x c -o - "${1:-input}"
}

# c_functions COUNT
c_functions() {
	awk -v count="$1" 'BEGIN {
		print "struct node { long key, sum; struct node *next; };"
		print "long f0(struct node *n, long x) { return x; }"
		for (i = 1; i <= count; i++) {
			printf "long f%d(struct node *n, long x) {\n", i
			for (j = 0; j < 4; j++)
				printf "if (n->key > x * %d) n->sum += f%d(n->next, x ^ %d);\n",
				       i + j, (i * 31 + j) % i, j
			print "return n->sum; }"
		}
	}'
}

prepare_compile() {
	c_functions 250 >input
	(program_compile input) >expected
}
