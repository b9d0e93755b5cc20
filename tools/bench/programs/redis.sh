# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# A redis server, with its client outside the cgroup.

REDIS_KEYS=40000
REDIS_PORT=6379

uses_redis() {
	echo redis-check-rdb cat cmp
}

# Debian's redis-server is a link to this program, in a package that would also
# start a service.
program_redis() {
	exec -a redis-server redis-check-rdb --bind 127.0.0.1 --save '' \
		--enable-debug-command local --port "$REDIS_PORT"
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

# ask_redis REQUESTS: send them all without waiting, and check every reply.
ask_redis() {
	exec 3<>"/dev/tcp/127.0.0.1/$REDIS_PORT"
	cat "$1" >&3 &
	cmp -s "$1.expected" - <&3 || fail "redis gave a WRONG RESULT"
}

start_redis() {
	cd "$SCRATCH/redis" || exit
	start program_redis
	await_line '*Ready to accept*'
	(ask_redis fill)
}

run_redis() {
	start_redis
	begin
	start_outside ask_redis skewed
	finish 1
}
