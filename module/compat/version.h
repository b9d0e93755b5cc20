/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which kernels we build for.  Unexported functions change their return values
 * and locking rules without changing their names, so a series is listed here
 * only after every wrapper in this directory has been read against its source.
 *
 * Where the headers show a difference, test a macro of theirs, or a WSC_HAS_ one
 * from Kbuild.include.  WSC_SERIES() is for what they do not show.
 */
#ifndef WSC_VERSION_H
#define WSC_VERSION_H

#include <linux/version.h>

#define WSC_SERIES(major, minor) \
	(LINUX_VERSION_MAJOR == (major) && LINUX_VERSION_PATCHLEVEL == (minor))

#if !WSC_SERIES(6, 1) && !WSC_SERIES(6, 12) && !WSC_SERIES(7, 3) && !defined(WSC_UNREAD_KERNEL)
#error "wsclock supports Linux 6.1, 6.12 and 7.3; WSCLOCK_UNREAD_KERNEL=1 risks another series"
#endif

#if !defined(CONFIG_X86_64) && !defined(CONFIG_ARM64)
#error "wsclock supports x86-64 and arm64 only"
#endif

/* History is kept in chunks of 512 pages, one for each page table. */
#if defined(CONFIG_ARM64_16K_PAGES) || defined(CONFIG_ARM64_64K_PAGES)
#error "wsclock needs pages of 4 KiB, not of 16 or 64"
#endif

#if !defined(CONFIG_MEMCG) || !defined(CONFIG_SWAP) || !defined(CONFIG_PSI)
#error "wsclock needs CONFIG_MEMCG, CONFIG_SWAP and CONFIG_PSI"
#endif

#if !defined(CONFIG_KPROBES) || !defined(CONFIG_KALLSYMS_ALL)
#error "wsclock needs CONFIG_KPROBES and CONFIG_KALLSYMS_ALL"
#endif

#if !defined(CONFIG_DYNAMIC_FTRACE_WITH_REGS) && !defined(CONFIG_DYNAMIC_FTRACE_WITH_ARGS)
#error "wsclock needs CONFIG_DYNAMIC_FTRACE_WITH_REGS or CONFIG_DYNAMIC_FTRACE_WITH_ARGS"
#endif

#ifndef CONFIG_TRANSPARENT_HUGEPAGE
#error "wsclock needs CONFIG_TRANSPARENT_HUGEPAGE"
#endif

#endif /* WSC_VERSION_H */
