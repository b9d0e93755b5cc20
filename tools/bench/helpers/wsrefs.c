// SPDX-License-Identifier: GPL-2.0
/*
 * wsrefs: measure working sets the usual way, with clear_refs and smaps. In C,
 * so that the time is the kernel's and not a shell's.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "parse.h"

static double now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static FILE *open_proc(const char *pid, const char *name, const char *mode)
{
	char path[64];
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%s/%s", pid, name);
	file = fopen(path, mode);
	if (!file)
		err(EXIT_FAILURE, "cannot open %s", path);
	return file;
}

static void clear_refs(const char *pid)
{
	FILE *file = open_proc(pid, "clear_refs", "w");

	if (fputs("1", file) < 0 || fclose(file))
		err(EXIT_FAILURE, "cannot clear the references of %s", pid);
}

static unsigned long referenced_kib(const char *pid)
{
	static const char key[] = "Referenced:";
	FILE *file = open_proc(pid, "smaps", "r");
	unsigned long kib = 0;
	char line[512];

	while (fgets(line, sizeof(line), file))
		if (!strncmp(line, key, strlen(key)))
			kib += strtoul(line + strlen(key), NULL, 10);
	fclose(file);
	return kib;
}

int main(int argc, char **argv)
{
	unsigned long kib = 0;
	uint64_t window_us;
	double busy_us;

	if (argc < 3)
		errx(EXIT_USAGE, "usage: wsrefs WINDOW PID...");
	window_us = parse_ns(argv[1]) / 1000;

	busy_us = -now_us();
	for (int i = 2; i < argc; i++)
		clear_refs(argv[i]);
	busy_us += now_us();

	usleep(window_us);

	busy_us -= now_us();
	for (int i = 2; i < argc; i++)
		kib += referenced_kib(argv[i]);
	busy_us += now_us();

	printf("referenced_bytes=%lu busy_us=%.0f\n", kib * 1024, busy_us);
	return EXIT_SUCCESS;
}
