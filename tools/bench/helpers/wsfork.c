// SPDX-License-Identifier: GPL-2.0
/*
 * wsfork: make so many children, one after another, each of which exits at once.
 */
#include <err.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/args.h"

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(EXIT_USAGE, "usage: wsfork COUNT");
	for (uint64_t left = arg_count(argv[1]); left; left--) {
		pid_t child = fork();

		if (!child)
			_exit(EXIT_SUCCESS);
		if (child < 0 || waitpid(child, NULL, 0) < 0)
			err(EXIT_FAILURE, "cannot make a child");
	}
	return EXIT_SUCCESS;
}
