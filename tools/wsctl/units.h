/* SPDX-License-Identifier: GPL-2.0 */
/* Quantities as people type and read them.  Parsers return 0 or fail(). */
#ifndef WSCTL_UNITS_H
#define WSCTL_UNITS_H

#include <stdbool.h>
#include <stdint.h>

/**
 * struct label - a short string, returned by value for use in a printf()
 * @text: the string
 */
struct label {
	char text[32];
};

/** parse_count() - a whole decimal number from @min to @max */
int parse_count(const char *text, uint64_t min, uint64_t max, uint64_t *count);

/** parse_size() - "512M", "1.5GiB" (powers of 1,024), "2GB" (of 1,000) */
int parse_size(const char *text, uint64_t *bytes);

/** parse_time() - "250ms", "2s", "1.5min"; a bare number is in @bare_us */
int parse_time(const char *text, uint64_t bare_us, uint64_t *us);

/** parse_span() - a time of at least 1 ms, in seconds if it has no unit */
int parse_span(const char *text, uint64_t *ms);

/** parse_percent() - "5%" or "0.5", in millionths */
int parse_percent(const char *text, uint64_t *ppm);

/** parse_switch() - on, off, yes, no, true, false, 1 or 0 */
int parse_switch(const char *text, bool *on);

/** size_label() - @bytes as "1.5M", which parse_size() takes */
struct label size_label(uint64_t bytes);

/** time_label() - @ms as "250ms" or "1.5s", which parse_time() takes */
struct label time_label(uint64_t ms);

#endif /* WSCTL_UNITS_H */
