/* SPDX-License-Identifier: GPL-2.0 */
/* The command line that wsload and wspuppet share; see "wsload --help". */
#ifndef WSLOAD_OPTIONS_H
#define WSLOAD_OPTIONS_H

#include "../lib/region.h"

/**
 * struct options - What the command line says of the run.
 * @writes_pct: the share of touches that write
 * @progress_ns: time between progress lines, or 0
 * @workers: processes that run the stages
 * @heap: what --heap says, or NULL
 * @print: list the pages to touch, and touch none
 * @barrier: wait for a signal after the fill
 * @verify: check every page at the end
 */
struct options {
	unsigned int writes_pct;
	uint64_t progress_ns, workers;
	char *heap;
	bool print, barrier, verify;
};

/**
 * options_parse() - Read the options, join the cgroup that they name, or exit.
 * @argc: as for main()
 * @argv: as for main(); optind is left at the first operand
 * @usage: the text for --help
 * @o: the result
 * @r: the memory asked for, not yet mapped
 */
void options_parse(int argc, char **argv, const char *usage, struct options *o, struct region *r);

#endif
