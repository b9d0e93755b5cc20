/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What is remembered of each page, and how observations become history.
 *
 * The host (the module or wssim) stores the records, in arrays that it calls
 * spans, and reports what it sees of them.  Records outlive eviction.
 */
#ifndef WSP_HISTORY_H
#define WSP_HISTORY_H

#include "lifetable.h"

/* Flags of a record.  The host reports the first five with each sample. */
#define WSP_RESIDENT	0x001	/* in memory, and mapped */
#define WSP_DIRTY	0x002	/* M: must be written before it can go */
#define WSP_HELD	0x004	/* not to be offered before the next sample */
#define WSP_FILE	0x008	/* backed by a file, not by swap */
#define WSP_DUP		0x010	/* another process answers for this page */
#define WSP_REF		0x020	/* R: set by a sample, cleared by the policy */
#define WSP_KNOWN	0x040	/* the record is in use */
#define WSP_EVICTED	0x080	/* we evicted it, and it has not come back */
#define WSP_PREPAGED	0x100	/* fetched ahead, and not used since */
#define WSP_FREED	0x200	/* alone: in memory, but its owner has given it up */

/* An observation is a byte: the first five flags, and these. */
#define WSP_SEEN_USED	0x20	/* referenced since the last sample */
#define WSP_SEEN_GONE	0x40	/* no page at this address: forget it */
#define WSP_SEEN_RUN	0x80	/* of a hashed owner: used in order with its neighbours */
#define WSP_SEEN_SWAP	0x02	/* as the whole byte: absent, but certainly there */
#define WSP_SEEN_FREED	0x08	/* likewise: forget its past, and mark it WSP_FREED */

#ifdef __KERNEL__
/* Time is in milliseconds, so ages saturate at 35 minutes of CPU time. */
#define WSP_STAMP_BITS	22
struct wsp_page {
	union {
		struct {
			u32 stamp : WSP_STAMP_BITS;
			u32 flags : 10;
		};
		u32 state;	/* both at once */
	};
	u16 word;
} __packed;
#else
/* Time is in references, and exact answers need an exact order. */
#define WSP_STAMP_BITS	32
struct wsp_page {
	union {
		struct {
			u32 stamp;
			u32 flags;
		};
		u64 state;
	};
	u32 word;
};
#endif

#define WSP_STAMP_MASK	((u32)((1ULL << WSP_STAMP_BITS) - 1))
#define WSP_WORD_MAX	((u32)((1ULL << 8 * sizeof(((struct wsp_page *)0)->word)) - 1))
#define WSP_AGE_MAX	(WSP_STAMP_MASK / 2)

/* Ages fall in buckets: four to each power of two. */
#define WSP_AGE_BUCKETS	(4 * (WSP_STAMP_BITS - 2))

/**
 * struct wsp_census - one owner's pages, as counted by a sweep
 * @known: records in use
 * @resident: resident pages
 * @wss: pages used within tau, resident or not
 * @wss_dup: those of @wss that another process answers for
 * @wss_resident: those of @wss that are resident and not WSP_DUP
 * @evictable: resident pages that are neither WSP_HELD nor WSP_DUP
 * @old: those of @evictable that are older than tau
 * @old_clean: those of @old that are not WSP_DIRTY
 * @first_uses: pages that had no record before this sweep
 * @refaults: pages that came back in this sweep, whoever evicted them
 * @own_refaults: those of @refaults that were WSP_EVICTED
 * @prepaged_used: WSP_PREPAGED pages that this sweep found in use
 * @freed: WSP_FREED pages, which are in none of the other counts
 * @foreign: counted by the host: the @held pages that are charged to another cgroup
 * @ages: resident pages without WSP_DUP by age, anonymous [0] and file [1]
 * @ghosts: the other records without WSP_DUP, by age
 * @held: those of @ages that are WSP_HELD
 */
struct wsp_census {
	u32 known, resident;
	u32 wss, wss_dup, wss_resident;
	u32 evictable, old, old_clean;
	u32 first_uses, refaults, own_refaults, prepaged_used, freed, foreign;
	u32 ages[2][WSP_AGE_BUCKETS];
	u32 ghosts[WSP_AGE_BUCKETS], held[WSP_AGE_BUCKETS];
};

/**
 * struct wsp_returns - the pages that one sweep found had come back
 * @pages: how many
 * @ages: the sum of their ages
 * @squares: and of the squares of those
 */
struct wsp_returns {
	u32 pages;
	u64 ages, squares;
};

/** wsp_returns_add() - count a page among @returns; a million at an @age of 2^22 fit */
static inline void wsp_returns_add(struct wsp_returns *returns, u32 age)
{
	returns->pages++;
	returns->ages += age;
	returns->squares += (u64)age * age;
}

/**
 * struct wsp_adaptive - what the adaptive policy keeps for an owner
 * @life: how its pages are used
 * @churn: change since the evidence last faded, in pages
 * @exposure: records swept since then
 * @sweep_us: the mean span of the sweeps that the evidence is from
 * @sweeps: how many of those there are
 * @balance: recent gains over LRU, less losses
 * @file_refaults: recent refaults of file pages, by scans [0] and look-ups [1]
 * @scattered: refaults of anonymous pages without their neighbours, in this sweep
 * @trusted: the costs follow @life's evidence; otherwise they are LRU's
 * @striped: file pages are evicted in stripes
 */
struct wsp_adaptive {
	struct wsp_life life;
	u64 churn, exposure, sweep_us;
	u32 sweeps;
	s64 balance;
	u32 file_refaults[2], scattered;
	bool trusted, striped;
};

struct wsp_policy;

/**
 * struct wsp_owner - the pages of one source, as a replacement policy knows them
 * @now: its virtual time
 * @tau: the working-set window, in the same unit
 * @census: the last complete sweep's counts
 * @counting: those of the sweep in progress
 * @policy: the one in force at the last complete sweep
 * @elapsed: virtual time between the last two sweeps
 * @sweeps: sweeps that found it had run
 * @passed_over: other records that each of those now being swept stands for
 * @old_clean: what evictions have left of the census's count
 * @probation: sweeps in memory after which sfifo has a page on probation
 * @reuses: known pages that the latest sweep found in use, by their age until then
 * @misses: those of @reuses that had been absent
 * @held_hits: those of the others that are WSP_HELD
 * @splits: huge pages in use that the policy would have the next sweep split
 * @evictions: recent evictions
 * @returns: recent refaults of pages that we evicted
 * @span_us: what the time between the last two sweeps counts for in a price
 * @freed_key: the span at which the host goes on taking the census's freed pages
 * @adaptive: what that policy has learnt
 * @hashed: set by the host: neighbouring records are not of neighbouring pages
 * @surveyed: a hand has looked at its pages since the last sweep
 *
 * All zeroes is a valid owner that has no pages.
 */
struct wsp_owner {
	u32 now, tau;
	struct wsp_census census;

	struct wsp_census counting;
	const struct wsp_policy *policy;
	u32 elapsed, sweeps, passed_over, old_clean, probation;
	u32 reuses[WSP_AGE_BUCKETS], misses[WSP_AGE_BUCKETS], held_hits[WSP_AGE_BUCKETS];
	u32 splits, evictions, returns;
	u64 span_us, freed_key;
	struct wsp_adaptive adaptive;
	bool hashed, surveyed;
};

/** wsp_arrivals() - pages that the sweep behind @census found newly mapped, by any means */
static inline u32 wsp_arrivals(const struct wsp_census *census)
{
	return census->first_uses + census->refaults + census->prepaged_used;
}

#define WSP_MAX_STRIDE 31ULL

/**
 * wsp_sample_stride() - one record in how many will stand for all
 * @records: how many there are
 *
 * A sample of 2,048 gives a count of half of them to within 2%.  The stride is odd,
 * since much about pages and slots repeats at powers of two.
 */
static inline u32 wsp_sample_stride(u64 records)
{
	return min(records / 2048, WSP_MAX_STRIDE) | 1;
}

/** wsp_age() - virtual time since @page was last seen in use */
static inline u32 wsp_age(const struct wsp_owner *owner,
			  const struct wsp_page *page)
{
	return (owner->now - page->stamp) & WSP_STAMP_MASK;
}

/** wsp_old() - has @page left its owner's working set? */
static inline bool wsp_old(const struct wsp_owner *owner,
			   const struct wsp_page *page)
{
	return wsp_age(owner, page) >= owner->tau;
}

/** wsp_bucket() - the bucket of @age, on a scale of four to a power of two */
static inline unsigned int wsp_bucket(u32 age)
{
	unsigned int shift = fls(age | 4) - 3;

	return 4 * shift + (age >> shift);
}

/** wsp_bucket_age() - the least age that falls in @bucket */
u32 wsp_bucket_age(unsigned int bucket);

/**
 * wsp_census_begin() - start a sweep over all of an owner's records
 * @owner: whose
 * @elapsed: virtual time since its last sweep
 * @tau: the window from now on
 *
 * A sweep may be abandoned, and a hand may move in the middle of one.
 */
void wsp_census_begin(struct wsp_owner *owner, u32 elapsed, u32 tau);

/**
 * wsp_census_take() - take in what a sweep saw of one span
 * @owner: whose pages they are
 * @pages: the records
 * @seen: an observation for each
 * @nr: how many
 *
 * Return: how many of the records are still in use, or WSP_FREED.
 */
unsigned int wsp_census_take(struct wsp_owner *owner, struct wsp_page *pages, const u8 *seen,
			     unsigned int nr);

/** wsp_census_end() - publish @owner's census, once a sweep is complete */
void wsp_census_end(struct wsp_owner *owner);

/** wsp_pages_aged() - @owner's pages whose ages are in @bucket, resident or not */
static inline u32 wsp_pages_aged(const struct wsp_owner *owner, unsigned int bucket)
{
	const struct wsp_census *census = &owner->census;

	return census->ages[0][bucket] + census->ages[1][bucket] + census->ghosts[bucket];
}

/** wsp_own_resident() - the resident pages in @census that no other process answers for */
u32 wsp_own_resident(const struct wsp_census *census);

/** wsp_distance() - pages that @owner used within @age, resident or not */
u32 wsp_distance(const struct wsp_owner *owner, u32 age);

/** wsp_evicted() - note that the host has taken @page out of the ring */
void wsp_evicted(struct wsp_owner *owner, struct wsp_page *page);

#endif /* WSP_HISTORY_H */
