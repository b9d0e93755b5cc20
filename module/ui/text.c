// SPDX-License-Identifier: GPL-2.0
/*
 * Takes text from users and gives it back, with the reason for any refusal.
 */
#include <linux/cgroup.h>
#include <linux/ctype.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "text.h"

static char last_error[512];
static DEFINE_MUTEX(last_error_lock);

int wsu_refuse(int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	mutex_lock(&last_error_lock);
	vsnprintf(last_error, sizeof(last_error), format, args);
	mutex_unlock(&last_error_lock);
	va_end(args);
	return err;
}

int wsu_last_error_show(struct seq_file *m, void *unused)
{
	mutex_lock(&last_error_lock);
	if (*last_error) {
		wsu_put_text(m, last_error);
		seq_putc(m, '\n');
	}
	mutex_unlock(&last_error_lock);
	return 0;
}

void wsu_log_last_error(void)
{
	mutex_lock(&last_error_lock);
	if (*last_error)
		pr_err("%*pEp\n", (int)strlen(last_error), last_error);
	mutex_unlock(&last_error_lock);
}

void wsu_put_text(struct seq_file *m, const char *text)
{
	for (; *text; text++) {
		u8 byte = *text;

		if (byte < ' ' || byte == 0x7f || byte == '\\')
			seq_printf(m, "\\%03o", byte);
		else
			seq_putc(m, byte);
	}
}

char *wsu_take_text(const char *name, const char __user *from, size_t count, size_t limit,
		    int too_long)
{
	size_t length = min(count, limit + 2);
	char *text = memdup_user_nul(from, length);
	int err;

	if (IS_ERR(text))
		return ERR_PTR(wsu_refuse(PTR_ERR(text), "%s: cannot take in the text", name));

	if (length && text[length - 1] == '\n')
		text[--length] = '\0';
	if (length > limit)
		err = wsu_refuse(too_long, "%s: too long; the limit is %zu bytes", name, limit);
	else if (strlen(text) != length)
		err = wsu_refuse(-EINVAL, "%s: the text holds a NUL byte", name);
	else
		return text;
	kfree(text);
	return ERR_PTR(err);
}

int wsu_parse_number(const char *name, const char *text, u32 min, u32 max, u32 *value)
{
	long long number;
	int err = kstrtoll(text, 10, &number);

	if (err == -EINVAL)
		return wsu_refuse(err, "%s: \"%s\" is not a whole number", name, text);
	if (err || number < min || number > max)
		return wsu_refuse(-ERANGE, "%s: %s is out of range; use %u to %u", name, text, min,
				  max);
	*value = number;
	return 0;
}

/* A cgroup may itself be called sys/fs/cgroup, so the whole path is tried second. */
struct cgroup *wsu_find_cgroup(const char *verb, const char *path)
{
	static const char *const mounts[] = { "/sys/fs/cgroup/unified", "/sys/fs/cgroup", "" };
	struct cgroup *cgroup = ERR_PTR(-ENOENT);
	unsigned int i;

	if (!*path)
		return ERR_PTR(wsu_refuse(-EINVAL, "%s: the path is empty", verb));

	/* Only a hybrid system mounts cgroup v2 on unified. */
	for (i = cgroup_subsys_on_dfl(memory_cgrp_subsys); i < ARRAY_SIZE(mounts); i++) {
		size_t length = strlen(mounts[i]);

		if (strncmp(path, mounts[i], length) ||
		    (length && path[length] && path[length] != '/'))
			continue;
		cgroup = cgroup_get_from_path(path + length);
		if (cgroup != ERR_PTR(-ENOENT))
			break;
	}

	if (cgroup == ERR_PTR(-ENOTDIR))
		wsu_refuse(-ENOTDIR, "%s %.256s: that is a file, not a cgroup", verb, path);
	else if (IS_ERR(cgroup) && !cgroup_subsys_on_dfl(memory_cgrp_subsys))
		cgroup = ERR_PTR(wsu_refuse(-EOPNOTSUPP, "%s %.256s: the memory controller is on cgroup v1",
					    verb, path));
	else if (IS_ERR(cgroup))
		wsu_refuse(-ENOENT, "%s %.256s: no such cgroup", verb, path);
	return cgroup;
}
