/* SPDX-License-Identifier: GPL-2.0 */
/* Errors, memory, random numbers and quantities. */
#ifndef WSSIM_UTIL_H
#define WSSIM_UTIL_H

#include "../../module/policy/types.h"

#define EXIT_USAGE 2

#ifndef __printf
#define __printf(a, b) __attribute__((__format__(printf, a, b)))
#endif

/** fail() - record why something failed, unless a cause is on record; returns false */
bool __printf(1, 2) fail(const char *format, ...);

/** fail_within() - put the place of the failure before its cause; returns false */
bool __printf(1, 2) fail_within(const char *format, ...);

/** failure() - the cause on record, or NULL */
const char *failure(void);

/** failure_clear() - forget it */
void failure_clear(void);

/** quoted() - the start of a user's @text, made safe to print; the last four stay valid */
const char *quoted(const char *text);

/** checked() - the result of an allocation; exits if that failed */
void *checked(void *memory);

/** zeroed() - an array of @nr zeroed items; exits if memory runs out */
void *zeroed(size_t nr, size_t size);

/** grown() - @array, which holds @nr items, with room for one more */
void *grown(void *array, size_t nr, size_t size);

/** draw() - a random number below @limit; any @state is a valid seed */
u32 draw(u64 *state, u32 limit);

/** word_index() - the place of @word in @words, which end in NULL, ignoring case; or -1 */
int word_index(const char *word, const char *const *words);

/** parse_choice() - the same as *@index, or fail() with the choices */
bool parse_choice(const char *word, const char *const *words, int *index);

enum quantity {
	COUNT,		/* 5000, 5k, 1.5M: powers of 1,000 */
	BYTES,		/* 100, 4K, 1.5GiB: powers of 1,024; 2GB: of 1,000 */
	NANOSECONDS,	/* 200ns, 8ms, 1.5s */
	FRACTION,	/* 0.001, 1e-3, 0.1% */
};

/** parse_real() - a quantity from @least to @most, or fail() */
bool parse_real(const char *text, enum quantity kind, double least, double most, double *value);

/** parse_whole() - the same, which must be a whole number */
bool parse_whole(const char *text, enum quantity kind, u32 least, u32 most, u32 *value);

#endif /* WSSIM_UTIL_H */
