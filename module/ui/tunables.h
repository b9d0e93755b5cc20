/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSU_TUNABLES_H
#define WSU_TUNABLES_H

#include "file.h"

/** wsu_tunable_file() - the file of the tunable at @index, or NULL past the last */
const struct wsu_file *wsu_tunable_file(unsigned int index);

/** wsu_defaults() - give each of @settings its starting value */
void wsu_defaults(struct ws_settings *settings);

/** wsu_set_policy() - set the policy in @settings by @name; 0 or a negative errno */
int wsu_set_policy(struct ws_settings *settings, const char *name);

#endif /* WSU_TUNABLES_H */
