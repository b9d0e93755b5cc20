# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# What the unmodified programs in programs/ share.  Each NAME there has:
#   uses_NAME     on the host, name the commands and files that its runs open
#   prepare_NAME  on the host, write its input and the output to expect to the
#                 current directory
#   program_NAME  run it from there, on the host or in the guest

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

# install_data NAME: in the guest, unpack it on the scratch disk and go there.
install_data() {
	[ -d "$SCRATCH/$1" ] || tar --numeric-owner -C "$SCRATCH" -xf "$BENCH_DATA/$1.tar"
	sync
	cd "$SCRATCH/$1" || exit
}

# warm NAME [ARGUMENT...]: a first run, outside the cgroup, has the guest look up every path.
warm() {
	[ ! -d "$SCRATCH/$1" ] || return 0
	install_data "$1"
	("program_$1" "${@:2}") >/dev/null
}

# write_to FILE COMMAND...
write_to() {
	"${@:2}" >"$1"
}

# run_program COPIES NAME [ARGUMENT...]: and check what each copy prints.
run_program() {
	local i

	cd "$SCRATCH/$2" || exit
	rm -f output.*
	begin
	for ((i = 0; i < $1; i++)); do
		take_turn
		start write_to "output.$i" "program_$2" "${@:3}"
	done
	finish 0
	for ((i = 0; i < $1; i++)); do
		cmp -s expected "output.$i" || fail "$2 gave a WRONG RESULT"
	done
}

# run_cold NAME [ARGUMENT...]: one copy, whose files start on the disk.
run_cold() {
	wsdrop "$SCRATCH/$1"
	run_program 1 "$@"
}

for file in "$BENCH"/programs/*.sh; do
	# shellcheck source=/dev/null
	. "$file"
done
