/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Standing in for a function of the kernel's, and watching one.
 */
#ifndef WSC_FTRACE_H
#define WSC_FTRACE_H

#include <linux/ftrace.h>

#include "memcg.h"

/* For the function that stands in: its head, and the value of its last parameter. */
#ifdef MAX_SWAPPINESS
#define WSC_RECLAIM_FUNCTION(name)						\
	static unsigned long name(struct mem_cgroup *memcg, unsigned long nr_pages,	\
				  gfp_t gfp, unsigned int options, int *swappiness)
#define WSC_SWAPPINESS swappiness
#else
#define WSC_RECLAIM_FUNCTION(name)						\
	static unsigned long name(struct mem_cgroup *memcg, unsigned long nr_pages,	\
				  gfp_t gfp, unsigned int options)
#define WSC_SWAPPINESS NULL
#endif

/* What a handler must be registered with to call wsc_redirect(). */
#ifdef CONFIG_DYNAMIC_FTRACE_WITH_REGS
#define WSC_REDIRECT_FLAGS (FTRACE_OPS_FL_SAVE_REGS | FTRACE_OPS_FL_IPMODIFY)
#else
#define WSC_REDIRECT_FLAGS FTRACE_OPS_FL_IPMODIFY
#endif

/** wsc_redirect() - make the call that @fregs describes go on in the function at @address */
static __always_inline void wsc_redirect(struct ftrace_regs *fregs, unsigned long address)
{
#ifdef CONFIG_DYNAMIC_FTRACE_WITH_REGS
	instruction_pointer_set(ftrace_get_regs(fregs), address);
#else
	ftrace_regs_set_instruction_pointer(fregs, address);
#endif
}

/** wsc_argument() - of the call that @fregs describes, number @n; the handler needs no flag */
static __always_inline unsigned long wsc_argument(struct ftrace_regs *fregs, unsigned int n)
{
#if !WSC_SERIES(6, 1)
	return ftrace_regs_get_argument(fregs, n);
#else
	return regs_get_kernel_argument(&fregs->regs, n);
#endif
}

#endif /* WSC_FTRACE_H */
