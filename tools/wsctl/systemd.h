/* SPDX-License-Identifier: GPL-2.0 */
/* What is asked of systemd, which owns the cgroup tree where it runs. */
#ifndef WSCTL_SYSTEMD_H
#define WSCTL_SYSTEMD_H

#include <stdbool.h>

/** systemd_booted() - is systemd the init system? */
bool systemd_booted(void);

/**
 * systemd_unit_cgroup() - find the cgroup of a running system unit
 * @name: the unit; without a suffix, a service
 *
 * Return: its path, to be freed, or NULL.
 */
char *systemd_unit_cgroup(const char *name);

/**
 * systemd_enter_scope() - move this process into a new, delegated scope
 * @unit: the scope's name
 *
 * systemd leaves the cgroups below the scope to us, and removes the scope
 * when its last process has gone.
 *
 * Return: 0 or -1.
 */
int systemd_enter_scope(const char *unit);

#endif /* WSCTL_SYSTEMD_H */
