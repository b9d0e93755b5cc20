/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSU_UI_H
#define WSU_UI_H

/**
 * wsu_init() - create /proc/wsclock, and act on the module's parameters
 * @attach: a cgroup to attach, or NULL
 * @policy: its policy, or NULL
 *
 * Return: 0 or a negative errno.  wsu_close() and wsu_exit() are due either way.
 */
int wsu_init(const char *attach, const char *policy);

/** wsu_close() - take no more attachments */
void wsu_close(void);

/** wsu_exit() - remove the rest, once every group is detached */
void wsu_exit(void);

#endif /* WSU_UI_H */
