// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <unistd.h>

#include "../lib/args.h"
#include "stage.h"

#define TOUCHES_PER_PAUSE 1024

const char *const stage_names[] = {
	"loop", "shuffle", "hotscan", "zipf", "uniform", "phases", "grow", NULL
};

static uint32_t parse_part(const char *text, const struct region *r)
{
	uint64_t pages = arg_pages(text, r->pages);

	if (pages > r->pages)
		errx(EXIT_USAGE, "%s is more than the whole memory", text);
	return pages;
}

static void parse_settings(struct stage *s, char *text, const struct region *r)
{
	struct pattern *p = &s->pattern;
	uint64_t passes = 0;

	while (text) {
		char *value = strsep(&text, ",");
		const char *key = strsep(&value, "=");

		if (!value)
			errx(EXIT_USAGE, "'%s' is not KEY=VALUE", key);
		else if (!strcmp(key, "from"))
			p->from = parse_part(value, r);
		else if (!strcmp(key, "size"))
			p->pages = parse_part(value, r);
		else if (!strcmp(key, "hot"))
			p->hot = parse_part(value, r);
		else if (!strcmp(key, "share"))
			p->share = arg_percent(value);
		else if (!strcmp(key, "skew"))
			p->skew = arg_count(value) / 100.0;
		else if (!strcmp(key, "writes"))
			p->writes = arg_percent(value);
		else if (!strcmp(key, "dwell"))
			p->dwell = arg_count(value);
		else if (!strcmp(key, "touches"))
			p->length = arg_count(value);
		else if (!strcmp(key, "passes"))
			passes = arg_count(value);
		else if (!strcmp(key, "time"))
			s->max_ns = arg_ns(value);
		else if (!strcmp(key, "nap"))
			s->nap_ns = arg_ns(value);
		else if (!strcmp(key, "burst"))
			s->burst = arg_count(value);
		else
			errx(EXIT_USAGE, "unknown setting '%s'", key);
	}
	p->pages = p->pages ?: r->pages - p->from;
	p->hot = p->hot ?: (p->pages + 3) / 4;
	p->dwell = p->dwell ?: 8ULL * p->hot;
	s->burst = s->burst ?: p->pages;
	p->length = p->length ?: passes * p->pages;
}

void stage_parse(struct stage *s, char *text, const struct region *r, unsigned int writes_pct)
{
	struct pattern *p = &s->pattern;

	*s = (struct stage) { .pattern = {
		.kind = arg_choice(strsep(&text, ","), stage_names),
		.odds = ODDS_PERCENT,
		.share = 50,
		.writes = writes_pct,
		.skew = 0.99,
		.random = r->seed,
	} };
	parse_settings(s, text, r);
	if (!p->pages || p->pages > r->pages - p->from)
		errx(EXIT_USAGE, "from= and size= must name a part of the memory");
	if (p->hot > p->pages || (p->kind == PATTERN_HOTSCAN && p->hot == p->pages))
		errx(EXIT_USAGE, "hot= must be less than size=");
	if (p->kind == PATTERN_GROW && !p->length)
		errx(EXIT_USAGE, "grow needs touches= or passes=");
	pattern_start(p);
}

void stage_step(struct stage *s, struct region *r)
{
	bool write;
	uint32_t page = pattern_draw(&s->pattern, &write);

	region_touch(r, page, write);

	/*
	 * An emulator with one thread for all CPUs otherwise moves to the next only
	 * ten times a second, and every wake-up of another process waits for that.
	 */
	if (s->pattern.touches % TOUCHES_PER_PAUSE == 0)
		cpu_pause();
}

bool stage_nap(const struct stage *s)
{
	if (!s->nap_ns || s->pattern.touches % s->burst)
		return false;
	usleep(s->nap_ns / 1000);
	return true;
}
