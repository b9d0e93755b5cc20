#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Debian's Podman and Docker under a real systemd.

# shellcheck source=selftests/containers/lib.bash
. "${0%/*}/lib.bash"

# boot_with SLICE: where the engine puts its containers.
boot_with() {
	printf '%s\n' 'version = 2' "[$1]" 'cpu_budget = 10%' '[web-*]' 'priority = 300' \
		>"$TMP/etc/wsclock.conf"
	boot_node "$1"
}

# start_container ENGINE NAME SIZE: sets $CONTAINER to its id.
start_container() {
	CONTAINER=$(in_system "$1" run --detach --name "$2" --network none \
		"$IMAGE" /wsload --huge off --size "$3" loop,nap=50ms)
}

# check_engine ENGINE SCOPE_PREFIX
check_engine() {
	local web

	in_system "$1" load --quiet --input "$TMP/image.tar" >/dev/null
	start_container "$1" db 4M
	await_attachment
	wait_for has_priority "/$2-$CONTAINER.scope" 100
	start_container "$1" web-1 12M
	web=$CONTAINER
	wait_for has_priority "/$2-$web.scope" 300

	wait_for has_resident web-1 12 18
	expect_match "$OUT" "\"path\":\"[^\"]*/$2-$web.scope\""
	gives 0 set "${web:0:12}" priority=7
	has_priority "/$2-$web.scope" 7
	gives 0 metrics
	expect_match "$OUT" 'wsclock_child_resident_bytes\{[^}]*container="db"\} [4-9][0-9]{6}'$'\n'

	in_system "$1" kill web-1 >/dev/null
	wait_for test ! -d "$SLICE/$2-$web.scope"
	refuses 1 'nor does a running container' status web-1
}

test_podmans_containers_are_named_measured_and_set_up_as_they_come() {
	use_runtime test-containers
	cp -r "$WSCLOCK_RUNTIME/etc/containers" "$TMP/etc"
	printf '%s\n' '[storage]' 'driver = "vfs"' "graphroot = \"$SCRATCH/podman\"" \
		'runroot = "/run/containers/storage"' >"$TMP/etc/containers/storage.conf"
	printf '%s\n' '[engine]' 'events_logger = "none"' '[containers]' 'log_driver = "none"' \
		'default_ulimits = []' 'no_hosts = true' >"$TMP/etc/containers/containers.conf"
	boot_with machine.slice
	check_engine podman libpod
}

docker_answers() {
	in_system test -S /run/docker.sock && in_system docker ps &>/dev/null
}

test_dockers_containers_are_named_measured_and_set_up_as_they_come() {
	use_runtime test-containers
	daemon containerd /usr/bin/containerd --root "$SCRATCH/containerd"
	daemon docker /usr/sbin/dockerd --data-root "$SCRATCH/docker" --bridge none --iptables=false \
		--containerd /run/containerd/containerd.sock --exec-opt native.cgroupdriver=systemd
	mkdir "$TMP/etc/docker"
	boot_with system.slice
	# The daemon writes a key there.
	in_system mount -t tmpfs docker /etc/docker
	start_containerd
	in_system systemctl start docker
	wait_for docker_answers
	check_engine docker docker
}

run_tests "$@"
