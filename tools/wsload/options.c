// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "../lib/args.h"
#include "options.h"

#define MAX_WORKERS 10000

static const char *const advice[] = { "default", "on", "off", NULL };

static const struct option known[] = {
	{ "size", required_argument, NULL, 's' },
	{ "file", required_argument, NULL, 'f' },
	{ "pread", no_argument, NULL, 'P' },
	{ "heap", required_argument, NULL, 'A' },
	{ "lazy", no_argument, NULL, 'l' },
	{ "workers", required_argument, NULL, 'W' },
	{ "print", no_argument, NULL, 'n' },
	{ "shared", no_argument, NULL, 'S' },
	{ "huge", required_argument, NULL, 'H' },
	{ "dense", no_argument, NULL, 'd' },
	{ "stride", required_argument, NULL, 't' },
	{ "writes", required_argument, NULL, 'w' },
	{ "seed", required_argument, NULL, 'r' },
	{ "cgroup", required_argument, NULL, 'c' },
	{ "barrier", no_argument, NULL, 'b' },
	{ "progress", required_argument, NULL, 'p' },
	{ "verify", no_argument, NULL, 'v' },
	{ "help", no_argument, NULL, 'h' },
	{}
};

static void join_cgroup(const char *dir)
{
	char path[PATH_MAX];
	FILE *procs;

	snprintf(path, sizeof(path), "%s/cgroup.procs", dir);
	procs = fopen(path, "r+");
	if (!procs || fputs("0", procs) < 0 || fclose(procs))
		err(EXIT_FAILURE, "cannot move to %s", dir);
}

void options_parse(int argc, char **argv, const char *usage, struct options *o, struct region *r)
{
	const char *cgroup = NULL;
	uint64_t pages = 0;
	bool lazy = false;
	int option;

	*o = (struct options) { .workers = 1 };
	*r = (struct region) { .seed = 1 };
	while ((option = getopt_long(argc, argv, "h", known, NULL)) != -1) {
		switch (option) {
		case 's':
			pages = arg_pages(optarg, 0);
			break;
		case 'f':
			r->kind = REGION_FILE;
			r->dir = optarg;
			break;
		case 'P':
			r->pread = true;
			break;
		case 'A':
			o->heap = optarg;
			break;
		case 'l':
			lazy = true;
			break;
		case 'W':
			o->workers = arg_count(optarg);
			break;
		case 'n':
			o->print = true;
			break;
		case 'S':
			r->kind = REGION_SHARED;
			break;
		case 'H':
			r->huge = arg_choice(optarg, advice);
			break;
		case 'd':
			r->dense = true;
			break;
		case 't':
			r->stride = arg_pages(optarg, 0);
			break;
		case 'w':
			o->writes_pct = arg_percent(optarg);
			break;
		case 'r':
			r->seed = arg_count(optarg);
			break;
		case 'c':
			cgroup = optarg;
			break;
		case 'b':
			o->barrier = true;
			break;
		case 'p':
			o->progress_ns = arg_ns(optarg);
			break;
		case 'v':
			o->verify = true;
			break;
		case 'h':
			fputs(usage, stdout);
			exit(EXIT_SUCCESS);
		default:
			exit(EXIT_USAGE);
		}
	}
	if (!pages || pages > UINT32_MAX)
		errx(EXIT_USAGE, "--size must be at least 4K and under 16T; try --help");
	if (r->pread && (r->kind != REGION_FILE || r->stride || r->huge || lazy))
		errx(EXIT_USAGE, "--pread needs --file, and takes no --stride, --huge or --lazy");
	if (!o->workers || o->workers > MAX_WORKERS)
		errx(EXIT_USAGE, "--workers must be from 1 to %d", MAX_WORKERS);
	r->pages = pages;
	r->unfilled = lazy ? pages : 0;
	if (cgroup)
		join_cgroup(cgroup);
}
