/* SPDX-License-Identifier: GPL-2.0 */
/* The frames after each reference, as textbooks draw them. */
#ifndef WSSIM_STEPS_H
#define WSSIM_STEPS_H

#include <json-c/json.h>

#include "trace.h"

#define STEPS_MAX_REFS		1000
#define STEPS_MAX_FRAMES	64

/** steps_run() - an array with an object for each reference of @trace */
struct json_object *steps_run(const struct trace *trace, const struct engine_config *config);

/** steps_print() - draw such an array: a column a reference, and a row a frame */
void steps_print(struct json_object *steps);

#endif /* WSSIM_STEPS_H */
