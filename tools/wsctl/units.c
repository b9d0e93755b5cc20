// SPDX-License-Identifier: GPL-2.0
/* Quantities as people type and read them. */
#include <inttypes.h>
#include <string.h>

#include "units.h"
#include "util.h"

#define DIGITS		"0123456789"
/* Above any memory or time, and exact in a double. */
#define QUANTITY_MAX	(1ULL << 53)

struct unit {
	const char *names;
	uint64_t scale;
};

static const struct unit size_units[] = {
	{ "b", 1 },
	{ "k ki kib", 1ULL << 10 }, { "kb", 1000 },
	{ "m mi mib", 1ULL << 20 }, { "mb", 1000000 },
	{ "g gi gib", 1ULL << 30 }, { "gb", 1000000000 },
	{ "t ti tib", 1ULL << 40 }, { "tb", 1000000000000 },
	{}
};

static const struct unit time_units[] = {
	{ "us µs μs usec", 1 },
	{ "ms msec", 1000 },
	{ "s sec secs second seconds", 1000000 },
	{ "m min mins minute minutes", 60 * 1000000ULL },
	{ "h hr hour hours", 3600 * 1000000ULL },
	{ "d day days", 86400 * 1000000ULL },
	{}
};

static const struct unit percent_units[] = { { "%", 10000 }, {} };

static uint64_t find_scale(const char *name, const struct unit *unit)
{
	char *lower __autofree = must(strdup(name));

	for (char *c = lower; *c; c++)
		if (*c >= 'A' && *c <= 'Z')
			*c += 'a' - 'A';
	while (unit->names && !has_word(unit->names, lower))
		unit++;
	return unit->scale;
}

/* strtod() would also take signs, exponents, hexadecimal and "nan". */
static int parse_scaled(const char *text, const struct unit *units,
			uint64_t scale, const char *kind, uint64_t *result)
{
	size_t whole = strspn(text, DIGITS), fraction = 0;
	const char *rest = text + whole;
	double value;

	if (*rest == '.') {
		fraction = strspn(++rest, DIGITS);
		rest += fraction;
	}
	rest += strspn(rest, " ");
	if (*rest)
		scale = find_scale(rest, units);
	if (!(whole + fraction) || !scale)
		return fail("'%s' is not %s", text, kind);

	value = strtod(text, NULL) * scale;
	if (value > QUANTITY_MAX)
		return fail("'%s' is too large", text);
	*result = value + 0.5;
	return 0;
}

int parse_count(const char *text, uint64_t min, uint64_t max, uint64_t *count)
{
	*count = strtoull(text, NULL, 10);
	if (!*text || text[strspn(text, DIGITS)] ||
	    *count < min || *count > max)
		return fail("'%s' is not a whole number from %" PRIu64 " to %"
			    PRIu64, text, min, max);
	return 0;
}

int parse_size(const char *text, uint64_t *bytes)
{
	return parse_scaled(text, size_units, 1,
			    "a size such as 512M or 1.5GiB", bytes);
}

int parse_time(const char *text, uint64_t bare_us, uint64_t *us)
{
	return parse_scaled(text, time_units, bare_us,
			    "a time such as 250ms, 2s or 1.5min", us);
}

int parse_span(const char *text, uint64_t *ms)
{
	if (parse_time(text, 1000000, ms))
		return -1;
	*ms /= 1000;
	return *ms ? 0 : fail("'%s' is less than 1ms", text);
}

int parse_percent(const char *text, uint64_t *ppm)
{
	return parse_scaled(text, percent_units, 10000,
			    "a percentage such as 5% or 0.5%", ppm);
}

int parse_switch(const char *text, bool *on)
{
	static const struct unit words[] = {
		{ "0 off no false", 1 }, { "1 on yes true", 2 }, {}
	};
	uint64_t found = find_scale(text, words);

	*on = found == 2;
	return found ? 0 : fail("'%s' is neither on nor off", text);
}

static struct label scaled_label(double value, const char *unit)
{
	uint64_t tenths = value * 10 + 0.5;
	struct label label;

	snprintf(label.text, sizeof(label.text), "%.*f%s",
		 tenths % 10 && tenths < 10000, value, unit);
	return label;
}

struct label size_label(uint64_t bytes)
{
	static const char * const names[] = { "", "K", "M", "G", "T" };
	double value = bytes;
	size_t i = 0;

	for (; value >= 1024 && i + 1 < ARRAY_SIZE(names); i++)
		value /= 1024;
	return scaled_label(value, names[i]);
}

struct label time_label(uint64_t ms)
{
	if (ms < 1000)
		return scaled_label(ms, "ms");
	if (ms < 120000)
		return scaled_label(ms / 1e3, "s");
	if (ms < 7200000)
		return scaled_label(ms / 6e4, "min");
	return scaled_label(ms / 36e5, "h");
}
