// SPDX-License-Identifier: GPL-2.0
/*
 * wsswap: keep two processes on CPUs 0 and 1, changing places all the time, and
 * print for how many microseconds each was not waiting for its CPU.
 */
#include <err.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "now.h"
#include "parse.h"

#define STAY_US 20000

static void move(pid_t pid, unsigned int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	if (sched_setaffinity(pid, sizeof(set), &set))
		err(EXIT_FAILURE, "cannot put process %d on CPU %u", pid, cpu);
}

static uint64_t waited_ns(pid_t pid)
{
	char path[64];
	uint64_t ns;
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/schedstat", pid);
	file = fopen(path, "r");
	if (!file || fscanf(file, "%*u %lu", &ns) != 1)
		errx(EXIT_FAILURE, "cannot read %s", path);
	fclose(file);
	return ns;
}

int main(int argc, char **argv)
{
	uint64_t start, length, spent[2];
	pid_t pids[2];

	if (argc != 4)
		errx(EXIT_USAGE, "usage: wsswap TIME PID PID");
	length = parse_ns(argv[1]);
	for (int i = 0; i < 2; i++) {
		pids[i] = parse_count(argv[2 + i]);
		move(pids[i], i);
		spent[i] = waited_ns(pids[i]);
	}

	start = now_ns();
	for (int i = 0; i < 2; i++)
		kill(pids[i], SIGCONT);
	for (unsigned int turn = 0; turn % 2 || now_ns() - start < length; turn++) {
		move(pids[turn % 2], 0);
		move(pids[!(turn % 2)], 1);
		usleep(STAY_US);
	}
	for (int i = 0; i < 2; i++)
		kill(pids[i], SIGSTOP);
	length = now_ns() - start;

	for (int i = 0; i < 2; i++)
		spent[i] += length - waited_ns(pids[i]);
	printf("%lu %lu\n", spent[0] / 1000, spent[1] / 1000);
	return EXIT_SUCCESS;
}
