# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# Debian's PostgreSQL under pgbench, whose clients are outside the cgroup.  Its
# packages would start a service, so they are unpacked into the cache.

POSTGRES_ROWS=800000

postgres_bin() {
	if [ -n "${POSTGRES_BIN-}" ]; then
		echo "$POSTGRES_BIN"
	else
		echo "$BENCH_CACHE"/postgresql/usr/lib/postgresql/*/bin
	fi
}

postgres_packages() {
	local server

	server=$(depends postgresql '^postgresql-[0-9]') && echo "$server" "${server/-/-client-}"
}

uses_postgres() {
	cached "$CACHE/postgresql" unpack postgres_packages
	echo "$(postgres_bin)"/{postgres,pgbench} setpriv /etc/gnutls/config
}

# It will not run as root, and must still reach a cache in root's home.
as_postgres() {
	((EUID == 0)) || exec "$@"
	exec setpriv --reuid=65534 --securebits=+no_setuid_fixup \
		--{inh,ambient}-caps=+dac_override "$@"
}

program_postgres() {
	as_postgres "$(postgres_bin)/postgres" -D data 2>&1
}

# The table and its index take 120 MiB.  A wrong answer ends in a division by zero.
prepare_postgres() {
	mkdir -m 700 data
	((EUID)) || chown 65534 data
	(as_postgres "$(postgres_bin)/initdb" -D data -U bench -A trust --no-sync --wal-segsize=1) >/dev/null
	printf '%s\n' shared_buffers=24MB max_connections=10 autovacuum=off fsync=off jit=off \
		max_parallel_workers_per_gather=0 wal_level=minimal max_wal_senders=0 \
		{min,max}_wal_size=2MB "listen_addresses=''" "unix_socket_directories='/tmp'" \
		{log_,}timezone=GMT >>data/postgresql.conf
	(as_postgres "$(postgres_bin)/postgres" --single -c exit_on_error=on -D data postgres) \
		>/dev/null 2>log <<-EOF || die "cannot fill the database: $(<log)"
		CREATE TABLE t AS SELECT id, id % 10007 AS n, 0 AS m, ''::char(84) AS filler \
			FROM generate_series(0, $POSTGRES_ROWS - 1) id
		ALTER TABLE t ADD PRIMARY KEY (id)
		VACUUM FREEZE ANALYZE
	EOF
	# The templates are as large as a fifth of the table, and never read.
	rm -r data/base/{1,4}
	cat >script <<-EOF
		\\if :client_id = 0 AND :first = 1
		SELECT 1 / (count(*) = 0)::int FROM t WHERE m < 0;
		\\endif
		\\set first 0
		\\set id permute(random_zipfian(0, $POSTGRES_ROWS - 1, 1.001), $POSTGRES_ROWS, 1)
		SELECT 1 / (n = id % 10007)::int AS ok FROM t WHERE id = :id \\gset
	EOF
}

# ask_postgres ROUNDS CLIENTS LOOK_UPS SCAN: in each round, one client scans the table.
ask_postgres() {
	local round said

	for ((round = 0; round < $1; round++)); do
		said=$("$(postgres_bin)/pgbench" -n -h /tmp -U bench -c "$2" -t "$3" -M prepared \
			-D first="$4" --random-seed="${repeat-1}$round" -f script postgres 2>&1) ||
			fail "PostgreSQL gave a WRONG RESULT, or none: $said"
	done
}

stop_postgres() {
	local server

	read -r server <data/postmaster.pid
	kill -INT "$server"
	await_jobs 0
}

before_postgres() {
	install_data postgres
	chown 65534 data
	new_events
	start_outside program_postgres
	await_line '*ready to accept*'
	ask_postgres 1 1 1 0
	stop_postgres
}

start_postgres() {
	cd "$SCRATCH/postgres" || exit
	# To look for it once the clock runs would be to ask the host.
	POSTGRES_BIN=$(postgres_bin)
	wsdrop data
	start program_postgres
	await_line '*ready to accept*'
}

run_postgres() {
	start_postgres
	begin
	start_outside ask_postgres 4 8 250 1
	finish 1
	stop_postgres
}
