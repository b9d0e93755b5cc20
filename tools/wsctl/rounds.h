/* SPDX-License-Identifier: GPL-2.0 */
/* Work that is done by one process after another, as a build is. */
#ifndef WSCTL_ROUNDS_H
#define WSCTL_ROUNDS_H

#include "advice.h"

/**
 * struct rounds - what a watch has seen; zero to begin
 * @sum: the rows of the miss curves that were sound, added up, or NULL
 * @sound: how many those were
 * @samples: out of so many
 * @most_wss: the largest working set
 * @earlier_wss: the same until a new process last took the place of a larger one, or 0
 */
struct rounds {
	struct json_object *sum;
	uint64_t sound, samples, most_wss, earlier_wss;
};

/** rounds_sample() - add what @cg shows now to @r; 0 or -1 */
int rounds_sample(struct rounds *r, const struct cgroup *cg);

/** rounds_curve() - the mean of @r's curves, if it speaks for work that goes round; or NULL */
struct json_object *rounds_curve(const struct rounds *r);

/** rounds_free() - free what @r holds */
static inline void rounds_free(struct rounds *r)
{
	json_object_put(r->sum);
}

#endif
