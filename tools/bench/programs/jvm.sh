# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# A JVM that now and then collects its whole heap; see Heap.java.

JDK=/usr/lib/jvm/default-java

# It opens its files before it is measured, and closes them afterwards.
uses_jvm() {
	:
}

# program_jvm [MIB]
program_jvm() {
	exec "$JDK/bin/java" -Xms80m -Xmx80m -Xmn8m -XX:+UseSerialGC -XX:-UsePerfData \
		-XX:TieredStopAtLevel=1 -cp . Heap "${1:-1}" <start
}

prepare_jvm() {
	"$JDK/bin/javac" -d . "$BENCH/programs/Heap.java"
	echo >start
}

before_jvm() {
	warm jvm
	rm start
	mkfifo start
}

run_jvm() {
	cd "$SCRATCH/jvm" || exit
	exec 4<>start
	start program_jvm 56
	await_line filled
	begin
	echo >&4
	await_line checked
	end
}
