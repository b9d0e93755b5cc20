#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Static pods under a real kubelet, $WSCLOCK_KUBELET, and Debian's containerd.

# shellcheck source=selftests/containers/lib.bash
. "${0%/*}/lib.bash"

configure_containerd() {
	mkdir -p "$TMP/etc/cni/net.d"
	cat >"$TMP/containerd.toml" <<-EOF
		version = 2
		root = "$SCRATCH/containerd"
		[plugins."io.containerd.grpc.v1.cri"]
		sandbox_image = "$IMAGE"
		disable_apparmor = true
		[plugins."io.containerd.grpc.v1.cri".containerd.runtimes.runc]
		runtime_type = "io.containerd.runc.v2"
		options.SystemdCgroup = true
	EOF
	daemon containerd /usr/bin/containerd --config "$TMP/containerd.toml"
}

# With no API server, and listening on no port.
configure_kubelet() {
	mkdir "$TMP/pods"
	: >"$TMP/etc/resolv.conf"
	cat >"$TMP/kubelet.yml" <<-EOF
		apiVersion: kubelet.config.k8s.io/v1beta1
		kind: KubeletConfiguration
		staticPodPath: $TMP/pods
		cgroupDriver: systemd
		failSwapOn: false
		enableServer: false
		healthzPort: 0
		makeIPTablesUtilChains: false
		localStorageCapacityIsolation: false
		authentication: { webhook: { enabled: false } }
		authorization: { mode: AlwaysAllow }
	EOF
	daemon kubelet "$WSCLOCK_KUBELET" --config "$TMP/kubelet.yml" --root-dir "$SCRATCH/kubelet" \
		--hostname-override node
}

start_kubelet() {
	in_system mount --make-rshared /
	start_containerd
	in_system ctr --namespace k8s.io images import "$TMP/image.tar" >/dev/null
	in_system systemctl start kubelet
}

# pod NAMESPACE NAME CONTAINER LIMIT ARGUMENT...: of one wsload, with a disk at /data.
# The kubelet adds "-node" to its name.
pod() {
	local arguments

	printf -v arguments ', "%s"' --huge off "${@:5}"
	cat >"$TMP/pod.yml" <<-EOF
		apiVersion: v1
		kind: Pod
		metadata: { namespace: $1, name: $2 }
		spec:
		  hostNetwork: true
		  terminationGracePeriodSeconds: 1
		  volumes: [{ name: data, hostPath: { path: $SCRATCH } }]
		  containers:
		  - name: $3
		    image: $IMAGE
		    imagePullPolicy: Never
		    command: [/wsload$arguments]
		    resources: { limits: { memory: $4 } }
		    volumeMounts: [{ name: data, mountPath: /data }]
	EOF
	mv "$TMP/pod.yml" "$TMP/pods/$2.yml"
}

# find_child VARIABLE NAME: the last part of its cgroup's path.
find_child() {
	[[ $(in_system wsctl status --json "$2" 2>/dev/null) =~ \"path\":\"[^\"]*(/[^\"/]*)\" ]] &&
		printf -v "$1" %s "${BASH_REMATCH[1]}"
}

is_unknown() {
	local leaf

	! find_child leaf "$1"
}

check_names_and_settings() {
	local db pod job labels='namespace="shop",pod="db-0-node"'

	pod shop db-0 mysql 64Mi --size 12M loop,nap=50ms
	await_attachment
	wait_for has_resident shop/db-0-node/mysql 12 16
	wait_for has_resident shop/db-0-node 12 18
	find_child db shop/db-0-node/mysql
	find_child pod shop/db-0-node
	expect_match "$pod$db" '^/kubepods-burstable-pod[0-9a-f]{32}\.slice/cri-containerd-[0-9a-f]{64}\.scope$'
	has_priority "$db" 100

	pod batch job-1 worker 32Mi --size 4M loop,nap=50ms
	wait_for find_child job batch/job-1-node/worker
	wait_for has_priority "$job" 20
	gives 0 set shop/db-0-node priority=300
	wait_for has_priority "$db" 300

	gives 0 metrics
	expect_match "$OUT" "wsclock_child_resident_bytes\\{[^}]*$labels\\} 1[0-9]{7}"
	expect_match "$OUT" "wsclock_child_resident_bytes\\{[^}]*$labels,container=\"mysql\"\\} 1[0-9]{7}"

	rm "$TMP/pods/job-1.yml"
	wait_for is_unknown batch/job-1-node
}

check_restart_of_a_stuck_container() {
	local first

	pod shop reader mapper 12Mi --size 48M --writes 0 --file /data uniform
	wait_for find_child first shop/reader-node/mapper
	gives 0 set kubepods.slice end_stuck=2s
	await 'ws.ended >= 1'
	gives 0 set kubepods.slice end_stuck=0s
	wait_for is_replaced shop/reader-node/mapper "$first"
	has_resident shop/db-0-node/mysql 12 16
}

# is_replaced NAME LEAF
is_replaced() {
	local leaf

	find_child leaf "$1" && [ "$leaf" != "$2" ]
}

test_pods_are_named_measured_set_up_and_restarted_when_stuck() {
	[ -x "${WSCLOCK_KUBELET-}" ] || skip "run it by: make test-kubelet"
	use_runtime test-kubelet
	configure_containerd
	configure_kubelet
	printf '%s\n' 'version = 2' '[kubepods.slice]' 'cpu_budget = 10%' '[batch/*]' 'priority = 20' \
		>"$TMP/etc/wsclock.conf"
	boot_node kubepods.slice
	start_kubelet
	check_names_and_settings
	check_restart_of_a_stuck_container
}

run_tests "$@"
