# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: run the programs of programs.sh, and check what they produce.

REDIS_PORT=6379

# install_data NAME
install_data() {
	[ -d "$SCRATCH/$1" ] || cp -r "$BENCH_DATA/$1" "$SCRATCH/"
	cd "$SCRATCH/$1" || exit
}

# warm NAME: a first run outside the cgroup brings in the program's code, which
# comes slowly from the host and is then charged to nobody under test.
warm() {
	[ ! -d "$SCRATCH/$1" ] || return 0
	install_data "$1"
	("program_$1") >/dev/null
	sync
}

# write_to FILE COMMAND...
write_to() {
	"${@:2}" >"$1"
}

# run_program COPIES NAME [ARGUMENT...]
run_program() {
	local i

	cd "$SCRATCH/$2" || exit
	rm -f output.*
	begin
	for ((i = 0; i < $1; i++)); do
		start write_to "output.$i" "program_$2" "${@:3}"
	done
	finish 0
	for ((i = 0; i < $1; i++)); do
		cmp -s expected "output.$i" || fail "$2 gave a WRONG RESULT"
	done
}

# run_sqlite MMAP_BYTES: the database starts on the disk.
run_sqlite() {
	dd if="$SCRATCH/sqlite/input" iflag=nocache count=0 status=none
	run_program 1 sqlite "$1"
}

warm_redis() {
	install_data redis
	cat "$(command -v redis-check-rdb)" >/dev/null
	(exec -a redis-server redis-check-rdb --version) >/dev/null
	sync
}

# ask_redis REQUESTS PORT: send them all without waiting, and check every reply.
ask_redis() {
	exec 3<>"/dev/tcp/127.0.0.1/$2"
	cat "$1" >&3 &
	cmp -s "$1.expected" - <&3 || fail "redis gave a WRONG RESULT"
}

# start_redis start|start_outside PORT
start_redis() {
	cd "$SCRATCH/redis" || exit
	"$1" program_redis "$2"
	await_line '*Ready to accept*'
	(ask_redis fill "$2")
}

run_redis() {
	start_redis start "$REDIS_PORT"
	begin
	start_outside ask_redis skewed "$REDIS_PORT"
	finish 1
}
