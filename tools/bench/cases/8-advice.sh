# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Taking the advice of wsctl size.  The work goes on all the while, under the kernel's
# own policy, and says how much it has done.

# did AMOUNT: report work; fails once there is to be no more.
did() {
	echo "did amount=$1 at_us=${EPOCHREALTIME/./}"
	[ ! -e "$WORK/enough" ]
}

# again COMMAND...: each run is one piece of work.
again() {
	while :; do
		("$@") >/dev/null || return
		did 1 || return 0
	done
}

# steady_pace: thousandths of work a second, over 2 s or more, after 1 s to settle.
steady_pace() {
	local from=$((${EPOCHREALTIME/./} + 1000000)) sum=0

	until await_line 'did *' && pick "$line" at_us && ((REPLY >= from)); do :; done
	from=$REPLY
	while ((REPLY < from + 2000000)); do
		await_line 'did *'
		pick "$line" amount
		sum=$((sum + REPLY))
		pick "$line" at_us
	done
	REPLY=$((sum * 1000000000 / (REPLY - from)))
}

# slowdown_at FIGURE BYTES PACE: against that pace.
slowdown_at() {
	echo "$2" >"$CG/memory.max"
	steady_pace
	note_ratio "$1" $((($3 - REPLY) * 100)) "$REPLY"
}

# take_small BYTES PACE: the limit for small pages, under a policy that splits huge ones.
take_small() {
	note small_mib $(($1 >> 20))
	attach adaptive
	echo "$1" >"$CG/memory.max"
	steady_pace
	slowdown_at small_slowdown_pct "$@"
	detach
}

# take_advice SERVERS [WATCH]: so many jobs are left when the work has ended.
# Of three answers the least is taken.  If four fifths of it are too slow, it is at most
# 1.25 times the smallest limit that would have done.
take_advice() {
	local answer least=0 most=0 pace

	begin
	allow_ms $((2 * time_limit_ms))
	steady_pace
	for _ in 1 2 3; do
		answer=$(wsctl size --json --duration "${2-4s}" "$CG" 2>"$WORK/said") ||
			fail "no advice: $(<"$WORK/said")"
		[[ $answer =~ \"limit_bytes\":([0-9]+) ]]
		least=$((least && least < BASH_REMATCH[1] ? least : BASH_REMATCH[1]))
		most=$((most > BASH_REMATCH[1] ? most : BASH_REMATCH[1]))
	done
	steady_pace
	pace=$REPLY
	note advice_mib $((least >> 20))
	note_ratio advice_spread_pct $(((most - least) * 100)) "$least"
	slowdown_at advised_slowdown_pct "$least" "$pace"
	slowdown_at below_slowdown_pct $((least * 4 / 5)) "$pace"
	[[ ! $answer =~ \"small_pages_limit_bytes\":([0-9]+) ]] || take_small "${BASH_REMATCH[1]}" "$pace"
	end
	echo max >"$CG/memory.max"
	: >"$WORK/enough"
	await_jobs "$1"
	rm "$WORK/enough"
}

# heap_work ARGUMENT...
heap_work() {
	local done=0

	wsload --progress 100ms --writes 10 --seed $((repeat * 100)) "$@" | while read -r line; do
		pick "$line" touches
		did $((REPLY - done)) || break
		done=$REPLY
	done
}

advise_heap() {
	start heap_work "$@"
	take_advice 0
}

# One connection, which scans the table once before it settles to look-ups.
sqlite_work() {
	{
		echo 'SELECT sum(n) FROM t;'
		while echo '.read look-ups' && echo '.print done'; do :; done
	} | sqlite3 -readonly input | while read -r line; do
		[ "$line" != "done" ] || did 1 || break
	done
}

advise_sqlite() {
	cd "$SCRATCH/sqlite" || exit
	while read -r line; do
		[[ $line == *count* ]] || echo "$line"
	done <queries >look-ups
	wsdrop .
	start sqlite_work
	take_advice 0
}

# A file that it is the first to map would be charged to it, and read from the host again.
before_advise_redis() {
	install_data redis
	new_events
	start_outside program_redis
	await_line '*Ready to accept*'
	printf 'SHUTDOWN NOSAVE\r\n' >"/dev/tcp/127.0.0.1/$REDIS_PORT"
	await_jobs 0
}

advise_redis() {
	start_redis
	start_outside again ask_redis skewed
	take_advice 1
}

postgres_work() {
	"$POSTGRES_BIN/pgbench" -n -h /tmp -U bench -c 4 -T 3600 -P 1 -M prepared -D first=1 \
		--random-seed="$repeat" -f script postgres 2>&1 | while read -r line; do
		[[ $line != *error* ]] || fail "PostgreSQL gave a WRONG RESULT, or none: $line"
		[[ ! $line =~ \ ([0-9]+)\.[0-9]\ tps ]] || did "${BASH_REMATCH[1]}" || break
	done
}

advise_postgres() {
	start_postgres
	start_outside postgres_work
	# After less, wsctl says that it is still meeting new cache and asks for a longer watch.
	take_advice 1 24s
	stop_postgres
}

# advise_program NAME [ARGUMENT...]: one run after another.
advise_program() {
	cd "$SCRATCH/$1" || exit
	wsdrop .
	start again "program_$1" "${@:2}"
	take_advice 0
}

# advice NAME WORK RUN [KEY=VALUE...]: it takes minutes, so it runs only when asked for.
advice() {
	define "advice-$1" "Advice for $2" contenders=advice spare=advice tools=wsctl run="$3" "${@:4}"
	target advice advised_slowdown_pct max 10
	target advice below_slowdown_pct min 5
	target advice advice_spread_pct max 10
}

advice heap "30 MiB used at random, spread over 120 MiB" \
	"advise_heap --huge off --size 30M --stride 16K uniform"
advice heap-huge "the same in huge pages" \
	"advise_heap --size 30M --stride 16K uniform"
target advice small_slowdown_pct max 10
advice sqlite "sqlite, skewed look-ups in 40 MiB" advise_sqlite needs=sqlite before="warm sqlite"
advice redis "redis, 40 MiB of values, skewed keys" advise_redis needs=redis before=before_advise_redis
advice postgres "PostgreSQL, skewed look-ups in 120 MiB" advise_postgres needs=postgres \
	before=before_postgres
advice tree "grep -r over 700 files, again and again" "advise_program tree 1" needs=tree \
	before="warm tree 1"
advice compile "gcc, again and again" "advise_program compile" needs=compile \
	before="warm compile /dev/null"
