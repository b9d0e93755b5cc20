/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The few names that policy code takes from its host, so that the same files
 * compile into the module and into wssim.
 */
#ifndef WSP_TYPES_H
#define WSP_TYPES_H

#ifdef __KERNEL__

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>

#else

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/cdefs.h>	/* __always_inline */

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int32_t s32;
typedef int64_t s64;

#define U16_MAX UINT16_MAX
#define U32_MAX UINT32_MAX
#define U64_MAX UINT64_MAX
#define READ_ONCE(x) (*(const volatile typeof(x) *)&(x))
#define WRITE_ONCE(x, value) (*(volatile typeof(x) *)&(x) = (value))
#define __aligned(n) __attribute__((aligned(n)))
#define BIT(n) (1UL << (n))
#define ARRAY_SIZE(a) (sizeof(a) / sizeof(*(a)))
#define min(a, b) ({ typeof(a) a_ = (a); typeof(b) b_ = (b); a_ < b_ ? a_ : b_; })
#define max(a, b) ({ typeof(a) c_ = (a); typeof(b) d_ = (b); c_ > d_ ? c_ : d_; })
#define clamp(v, lo, hi) min(max(v, lo), hi)

static inline int fls(unsigned int x)
{
	return x ? 32 - __builtin_clz(x) : 0;
}

#endif /* __KERNEL__ */

#define WSP_NS_PER_MS ((u64)1000000)

#define WSP_EACH_BYTE(byte) ((byte) * 0x0101010101010101ULL)

/** wsp_less() - @a - @b, or 0 if that would be negative */
static inline u64 wsp_less(u64 a, u64 b)
{
	return a > b ? a - b : 0;
}

/** wsp_u32() - @value, or the most that 32 bits hold */
static inline u32 wsp_u32(u64 value)
{
	return value < U32_MAX ? value : U32_MAX;
}

#endif /* WSP_TYPES_H */
