# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The unmodified programs.  On the host, prepare_NAME writes a program's input
# and the output to expect to the current directory.  program_NAME runs it from
# there, on the host and in the guest.

REDIS_KEYS=40000

# random_lines COUNT WORDS: words of eight letters, from a vocabulary of 50,000.
random_lines() {
	awk -v lines="$1" -v words="$2" 'BEGIN {
		srand(1)
		for (i = 0; i < 50000 * 8; i++)
			word[i % 50000] = word[i % 50000] sprintf("%c", 97 + int(rand() * 26))
		for (i = 1; i <= lines * words; i++)
			printf "%s%s", word[int(rand() * 50000)], i % words ? " " : "\n"
	}'
}

# skewed_keys COUNT KEYS: Zipf with exponent 1, the popular keys scattered.
skewed_keys() {
	awk -v count="$1" -v keys="$2" 'BEGIN {
		srand(1)
		while (count--)
			print int(keys ^ rand()) * 7919 % keys
	}'
}

program_sort() {
	exec sort --parallel=1 --buffer-size=64M input
}

prepare_sort() {
	random_lines 20000 60 >input
	(program_sort) >expected
}

program_xz() {
	exec xz --threads=1 --lzma2=preset=1,dict=8MiB --stdout input
}

prepare_xz() {
	random_lines 5000 10 >input
	(program_xz) >expected
}

program_compile() {
	exec gcc -S -x c -o - input
}

prepare_compile() {
	awk 'BEGIN {
		print "struct node { long key, sum; struct node *next; };"
		print "long f0(struct node *n, long x) { return x; }"
		for (i = 1; i <= 250; i++) {
			printf "long f%d(struct node *n, long x) {\n", i
			for (j = 0; j < 4; j++)
				printf "if (n->key > x * %d) n->sum += f%d(n->next, x ^ %d);\n",
				       i + j, (i * 31 + j) % i, j
			print "return n->sum; }"
		}
	}' >input
	(program_compile) >expected
}

# program_sqlite [MMAP_BYTES]
program_sqlite() {
	exec sqlite3 -readonly -mmap "${1:-0}" input <queries
}

# Five rounds, each a scan of 40 MiB and 1,000 look-ups.
prepare_sqlite() {
	sqlite3 input "CREATE TABLE t(id INTEGER PRIMARY KEY, n, filler);
		INSERT INTO t SELECT value, value * 7919 % 10007, printf('%.*c', 990, 'x')
		FROM generate_series(0, 39999)"
	skewed_keys 5000 40000 | awk '
		NR % 1000 == 1 { print "SELECT count(*), sum(n) FROM t;" }
		NR % 20 == 1 { printf "SELECT sum(n) FROM t WHERE id IN (" }
		{ printf "%d%s", $1, NR % 20 ? "," : ");\n" }' >queries
	(program_sqlite 0) >expected
}

# Debian's redis-server is a link to this program, in a package that would also
# start a service.
program_redis() {
	exec -a redis-server redis-check-rdb --bind 127.0.0.1 --save '' \
		--enable-debug-command local --port "$1"
}

# redis_exchange NAME: requests for the keys on standard input, and the replies
# to expect.  DEBUG POPULATE starts the value of key:N with value:N.
redis_exchange() {
	awk -v requests="$1" -v replies="$1.expected" '{
		value = "value:" $1
		printf "GETRANGE key:%d 0 %d\r\n", $1, length(value) - 1 >requests
		printf "$%d\r\n%s\r\n", length(value), value >replies
	} END {
		printf "QUIT\r\n" >requests
		printf "+OK\r\n" >replies
	}'
}

prepare_redis() {
	printf 'DEBUG POPULATE %d key 1000\r\nQUIT\r\n' "$REDIS_KEYS" >fill
	printf '+OK\r\n+OK\r\n' >fill.expected
	skewed_keys 40000 "$REDIS_KEYS" | redis_exchange skewed
}
