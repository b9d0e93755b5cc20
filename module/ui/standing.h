/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSU_STANDING_H
#define WSU_STANDING_H

#include "core/history/branch.h"

/**
 * struct wsu_change - what a user has written of a standing
 * @to: the new values
 * @priority: that one was given
 * @exempt: and the other
 */
struct wsu_change {
	struct ws_standing to;
	bool priority, exempt;
};

/** wsu_change_parse() - add a @word written to a @file to @change; 0 or a negative errno */
int wsu_change_parse(struct wsu_change *change, const char *file, const char *word);

/** wsu_changed() - what had been @chosen, after a @change */
static inline struct ws_standing wsu_changed(struct ws_standing chosen,
					     const struct wsu_change *change)
{
	return (struct ws_standing) {
		change->priority ? change->to.priority : chosen.priority,
		change->exempt ? change->to.exempt : chosen.exempt,
	};
}

#endif /* WSU_STANDING_H */
