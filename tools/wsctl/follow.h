/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping to a configuration while cgroups come and go. */
#ifndef WSCTL_FOLLOW_H
#define WSCTL_FOLLOW_H

#include "../lib/data.h"

/** follow_sections() - apply config.h's @sections as their cgroups appear, until a signal */
int follow_sections(struct json_object *sections);

#endif /* WSCTL_FOLLOW_H */
