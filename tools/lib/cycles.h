/* SPDX-License-Identifier: GPL-2.0 */
/* The CPU's own counter, which is read far sooner than the clock. */
#ifndef LIB_CYCLES_H
#define LIB_CYCLES_H

#include <stdint.h>

#ifdef __aarch64__

static inline uint64_t cycles_now(void)
{
	uint64_t count;

	__asm__ volatile("mrs %0, cntvct_el0" : "=r" (count));
	return count;
}

static inline uint64_t cycles_in_about_1ms(void)
{
	uint64_t hertz;

	__asm__("mrs %0, cntfrq_el0" : "=r" (hertz));
	return hertz / 1000;
}

static inline void cpu_pause(void)
{
	__asm__ volatile("yield");
}

#else

#include <x86intrin.h>

static inline uint64_t cycles_now(void)
{
	return __rdtsc();
}

static inline uint64_t cycles_in_about_1ms(void)
{
	return 1 << 21;
}

static inline void cpu_pause(void)
{
	_mm_pause();
}

#endif
#endif
