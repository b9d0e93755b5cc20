// SPDX-License-Identifier: GPL-2.0
/*
 * Reads priority=N and exempt=N, for a process or for a cgroup.
 */
#include "policy/control/alloc.h"
#include "standing.h"
#include "text.h"

static int parse_value(const char *file, const char *key, const char *word, u32 min, u32 max,
		       u32 *value)
{
	const char *text = strchr(word, '=') + 1;
	char name[32];

	*value = WS_INHERIT;
	snprintf(name, sizeof(name), "%s: %s", file, key);
	return strcmp(text, "inherit") ? wsu_parse_number(name, text, min, max, value) : 0;
}

int wsu_change_parse(struct wsu_change *change, const char *file, const char *word)
{
	if (str_has_prefix(word, "priority=")) {
		change->priority = true;
		return parse_value(file, "priority", word, 1, WSP_PRIORITY_MAX,
				   &change->to.priority);
	}
	if (str_has_prefix(word, "exempt=")) {
		change->exempt = true;
		return parse_value(file, "exempt", word, 0, 1, &change->to.exempt);
	}
	return wsu_refuse(-EINVAL, "%s: \"%.128s\" is neither priority=N nor exempt=N", file, word);
}
