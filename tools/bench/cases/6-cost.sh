# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# What the module costs work that is not short of memory.  A job's pace is its
# rate under the contender, over its own rate beforehand.

ALONE_MS=500

# race_load MS: run the load's next stage but one for so long, and leave its
# touches a second in $REPLY.  The stages between keep it busy.
race_load() {
	local touches

	kill -USR2 "${pids[0]}"
	await_line 'stage *'
	nap_ms "$1"
	kill -USR2 "${pids[0]}"
	await_line 'stage *'
	pick "$line" touches
	touches=$REPLY
	pick "$line" time_ms
	REPLY=$((touches * 10000 / ${REPLY/./}))
}

# start_racer SIZE PATTERN
start_racer() {
	start_load --size "$1" "$2" "$2" "$2" "$2" "$2"
	kill -USR1 "${pids[0]}"
}

# race_redis MS
race_redis() {
	REPLY=$(wsask "$1ms" $((REDIS_KEYS / 4)) "$REDIS_PORT")
}

# race_alone RACE: set $alone, and attach.  The first sweeps of a full process cost
# more than later ones, and the CPU budget would make up for that by thinning out
# those of the race.
race_alone() {
	"$1" $((BENCH_FULL ? 10 * ALONE_MS : ALONE_MS))
	alone=$REPLY
	attach "$contender"
	[ -z "$ws" ] || await "$ws/stat" sweeps 'REPLY >= 2' || fail "the module does not sweep"
}

# race_again RACE MS
race_again() {
	local rate

	begin
	"$1" $((BENCH_FULL ? 30000 : $2))
	rate=$REPLY
	end
	note total_per_s "$rate"
	note_ratio pace "$rate" "$alone"
}

run_fits() {
	detach
	start_racer 64M uniform
	race_alone race_load
	race_again race_load 2000
}

define fits "Uniform in half the limit" limit=128 contenders="adaptive observe" \
	settings=plain run=run_fits quick=1
target adaptive pace min 0.9804
target observe pace min 0.9804
target observe module_cpu_pct max 2

# note_cold FIGURE BYTES COLD_BYTES: whatever goes beyond the cold memory was not cold.
note_cold() {
	note "$1" $(($2 > $3 ? 100 : ($2 * 100 + $3 / 2) / $3))
}

# trim_during COLD_BYTES RACE
trim_during() {
	local charged mapped

	race_alone "$2"
	charged=$(<"$CG/memory.current")
	field "$CG/memory.stat" anon
	mapped=$REPLY
	case $contender in
	trim) tune trim=1 ;;
	damon) damon_trim "$(<"$CG/cgroup.procs")" ;;
	esac
	race_again "$2" 3000
	note_cold returned_pct $((charged - $(<"$CG/memory.current"))) "$1"
	field "$CG/memory.stat" anon
	note_cold unmapped_pct $((mapped - REPLY)) "$1"
	[ "$contender" != damon ] || damon_stop
}

run_trim() {
	detach
	start_racer 48M uniform,size=25%
	trim_during $((36 << 20)) race_load
}

run_trim_redis() {
	detach
	start_redis
	trim_during $((REDIS_KEYS * 3 * 1024 / 4)) race_redis
}

# trimming NAME TITLE KEY=VALUE...
trimming() {
	define "$@" contenders="trim damon"
	target trim returned_pct min 90
	target trim pace min 0.98
	target trim unmapped_pct more 1 damon
	target trim pace more 1 damon
}

trimming trim "48 MiB, three quarters of it cold" run=run_trim quick=1
trimming trim-redis "redis, with three quarters of its keys cold" needs=redis \
	before="install_data redis" run=run_trim_redis

# On the counted clock a nanosecond is an instruction.
run_cached_read() {
	run_load --size 16M --writes 0 --pread --file "$SCRATCH" loop,passes=2 uniform,touches=100k
	pick "${stages[1]}" time_ms
	note read_ns "${REPLY/./}"
}

define cached-read "A cached read of 4 KiB" run=run_cached_read headline=read_ns quick=1 \
	contenders="adaptive unattached loaded stock"
target adaptive read_ns within 1.12 stock
target unattached read_ns within 1.07 stock
target loaded read_ns within 1.005 stock

run_fork() {
	local forks=4000

	begin
	start exec wsfork "$forks"
	finish 0
	note_ratio fork_us $((elapsed_ms * 1000)) "$forks"
}

define fork "A fork and exit" run=run_fork headline=fork_us \
	contenders="adaptive unattached stock"
target adaptive fork_us within 1.02 stock
target unattached fork_us within 1.02 stock

# busy_ns: for how long the CPUs have run anything.
busy_ns() {
	local words

	REPLY=0
	while read -ra words; do
		[[ ${words[0]} != cpu* ]] || REPLY=$((REPLY + words[7]))
	done </proc/schedstat
}

# 100 of the sleeping processes get a cgroup each.
hold_idle() {
	local i members

	echo +memory >"$CG/cgroup.subtree_control"
	mkdir "$CG"/{0..100}
	CG=$CG/0 hold crowd 4K 3000 0
	mapfile -t members <"$CG/0/cgroup.procs"
	for i in {1..100}; do
		echo "${members[i]}" >"$CG/$i/cgroup.procs"
	done
}

run_idle() {
	local i busy ours=$ws

	detach
	[ -z "$ours" ] || for i in {1..100}; do
		CG=$CG/$i attach "$contender"
	done
	ws=
	nap_ms 1000
	busy_ns
	busy=$REPLY
	nap_ms 2000
	busy_ns
	note_ratio busy_pct $((REPLY - busy)) 20000000
	[ -z "$ours" ] || for i in {1..100}; do
		echo "$CG/$i" >/proc/wsclock/detach
	done
}

define idle "100 idle attached cgroups among 3,000 processes" hold=hold_idle run=run_idle \
	contenders="adaptive stock" headline=busy_pct quick=1
target adaptive busy_pct max 1
