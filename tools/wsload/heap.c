// SPDX-License-Identifier: GPL-2.0
#include <err.h>

#include "../lib/args.h"
#include "heap.h"

#define MAX_PCT 100000

void heap_parse(struct heap *h, char *text, uint64_t seed, unsigned int writes_pct)
{
	const char *size = strsep(&text, ":"), *pct = strsep(&text, ":");
	uint64_t pages;

	if (!text)
		errx(EXIT_USAGE, "--heap takes SIZE:PCT:STAGE");
	pages = arg_pages(size, 0);
	*h = (struct heap) { .region = { .pages = pages, .seed = ~seed }, .pct = arg_count(pct) };
	if (!pages || pages > UINT32_MAX || h->pct > MAX_PCT)
		errx(EXIT_USAGE, "--heap needs a SIZE from 4K to under 16T, and a PCT up to %d",
		     MAX_PCT);
	stage_parse(&h->stage, text, &h->region, writes_pct);
	if (h->stage.pattern.length || h->stage.max_ns || h->stage.nap_ns)
		errx(EXIT_USAGE, "--heap has no end and no naps of its own");
}
