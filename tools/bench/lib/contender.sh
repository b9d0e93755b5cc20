# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# In the guest: put a contender in charge of the cgroup under test.

LRU_GEN=/sys/kernel/mm/lru_gen
THP=/sys/kernel/mm/transparent_hugepage/enabled
# The module hooks reclaim from the first attachment until it is unloaded, as it is
# for every peer.  This empty cgroup is that first one.
ANCHOR=/sys/fs/cgroup/anchor

# What our contenders write to the module's settings.  Any other name that is
# not a peer's reads as POLICY[+KEY=VALUE...].
declare -A OURS=(
	[observe]=kernel
	[watch]=kernel+scan_ms=50+cpu_budget_pct=10 # as wsctl size samples
	[no-prepage]=adaptive+prepage=0
	[trim]=kernel # its cases switch trimming on once memory is full
	[turns]=adaptive+load_control=1
	[turns-no-prepage]=adaptive+load_control=1+prepage=0
)

# What the kernel has of the module: none, loaded or hooked.
module=none ws=''

remember_defaults() {
	stock_mglru=$(($(<"$LRU_GEN/enabled") & 1))
	mglru=$stock_mglru
	[[ $(<"$THP") =~ \[(.*)\] ]]
	stock_thp=${BASH_REMATCH[1]}
	stock_cluster=$(</proc/sys/vm/page-cluster)
}

# use_settings defaults|plain
use_settings() {
	local thp=$stock_thp cluster=$stock_cluster

	[ "$1" = defaults ] || thp=never cluster=0
	echo "$thp" >"$THP"
	echo "$cluster" >/proc/sys/vm/page-cluster
}

# prepare_kernel CONTENDER: make every change that patches code, in one step.
prepare_kernel() {
	local want_mglru=$stock_mglru want_module=hooked flag=(n y) steps=''

	case $1 in
	lru) want_mglru=0 ;;
	mglru | mglru-ttl) want_mglru=1 ;;
	loaded) want_module=loaded ;;
	esac
	! among "$1" "$PEERS $LIMITS" || want_module=none

	((mglru == want_mglru)) || steps+="echo ${flag[want_mglru]} >$LRU_GEN/enabled;"
	if [ "$module" != "$want_module" ]; then
		[ "$module" = none ] || steps+='rmmod wsclock;'
		# shellcheck disable=SC2016
		[ "$want_module" = none ] || steps+='insmod "$WSCLOCK_KO";'
		[ "$want_module" != hooked ] || steps+="echo $ANCHOR >/proc/wsclock/attach;"
		[ -d "$ANCHOR" ] || mkdir "$ANCHOR"
	fi
	[ -z "$steps" ] || vm-patch sh -ec "$steps" || fail "cannot prepare the kernel for $1"
	mglru=$want_mglru module=$want_module
}

# set_ttl MS: while the machine is short this kills whatever there is, so it is on
# only while there are jobs to take.
set_ttl() {
	[ "$contender" != mglru-ttl ] || echo "$1" >"$LRU_GEN/min_ttl_ms"
}

# tune KEY=VALUE...: write settings of the module, from procfs or debugfs.
tune() {
	local pair file

	for pair; do
		file=$ws/${pair%%=*}
		[ -e "$file" ] || file=/sys/kernel/debug/wsclock/${ws##*/}/${pair%%=*}
		[ -e "$file" ] || fail "the module has no setting '${pair%%=*}'"
		echo "${pair#*=}" 2>/dev/null >"$file" ||
			fail "the module refuses $pair: $(</proc/wsclock/last_error)"
	done
}

# attach CONTENDER: if it is one of ours, attach and set $ws to its directory.
attach() {
	local spec=${OURS[$1]-$1} id

	! among "$1" "$PEERS $LIMITS loaded unattached advice" || return 0
	id=$(stat -c %i "$CG")
	echo "$CG" >/proc/wsclock/attach
	ws=/proc/wsclock/cgroups/$id
	# shellcheck disable=SC2086
	tune policy=${spec//+/ } $BENCH_SET
}

detach() {
	[ ! -d "$ws" ] || echo "$CG" >/proc/wsclock/detach
	ws=
}
