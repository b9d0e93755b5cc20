/* SPDX-License-Identifier: GPL-2.0 */
/* What the policies share: moving the hand, and evicting by score. */
#ifndef WSP_HAND_H
#define WSP_HAND_H

#include "replace.h"

/**
 * struct wsp_lap - one trip round a ring, from wherever its hand is
 * @ring: which
 * @span: the span under the hand
 * @end: the record of @span before which this leg of the trip ends
 * @start_key: the span in which the trip began
 * @start_index: and the record
 * @wrapped: it has passed the end of the ring
 */
struct wsp_lap {
	struct wsp_ring *ring;
	struct wsp_span span;
	unsigned int end;
	u64 start_key;
	unsigned int start_index;
	bool wrapped;
};

/** wsp_lap_from_hand() - begin a lap of @ring */
static inline struct wsp_lap wsp_lap_from_hand(struct wsp_ring *ring)
{
	return (struct wsp_lap){
		.ring = ring,
		.start_key = ring->hand->key,
		.start_index = ring->hand->index,
	};
}

/**
 * wsp_stretch() - find the next records of a span that are not known to be barren
 * @span: which
 * @index: where to start; moved on to the first of them
 * @end: where to stop
 *
 * Return: the index after the last of them, or @end if there are none.
 */
static __always_inline unsigned int wsp_stretch(const struct wsp_span *span, unsigned int *index,
						unsigned int end)
{
	unsigned int group = *index / WSP_GROUP, skipped;
	u64 barren = group < 64 ? span->barren >> group : 0;

	if (!barren)
		return end;
	skipped = ~barren ? __builtin_ctzll(~barren) : 64;
	if (skipped)
		*index = min((group + skipped) * WSP_GROUP, end);
	barren = skipped < 64 ? barren >> skipped : 0;
	return barren ? min((group + skipped + __builtin_ctzll(barren)) * WSP_GROUP, end) : end;
}

/** wsp_lap_advance() - move on to the next span; false when the lap is over */
bool wsp_lap_advance(struct wsp_lap *lap);

/**
 * wsp_lap_seek() - move the hand just past the next page worth evicting
 * @lap: the trip
 * @score: the measure, or NULL to stop at every evictable page
 * @cut: the least score to stop at
 *
 * Always inlined, so that the loop does not call @score through a pointer.
 *
 * Return: the page, or NULL when the lap is over or the host has said stop.
 */
static __always_inline struct wsp_page *
wsp_lap_seek(struct wsp_lap *lap, wsp_score_fn score, u64 cut)
{
	struct wsp_hand *hand = lap->ring->hand;

	if (lap->ring->stop)
		return NULL;
	do {
		const struct wsp_owner *owner = lap->span.owner;
		struct wsp_page *pages = lap->span.pages, *found = NULL;
		unsigned int i = hand->index;

		while (i < lap->end && !found) {
			unsigned int end = wsp_stretch(&lap->span, &i, lap->end);
			struct wsp_page *page = &pages[i];

			while (page < &pages[end] &&
			       !(wsp_evictable(page) && (!score || score(owner, page) >= cut)))
				page++;
			found = page < &pages[end] ? page++ : NULL;
			if (found && !wsp_acceptable(lap->ring, found))
				found = NULL;
			i = page - pages;
		}
		hand->steps += i - hand->index;
		hand->index = i;
		if (found)
			return found;
	} while (wsp_lap_advance(lap));
	return NULL;
}

/** wsp_lap_next() - the next evictable page, as for wsp_lap_seek() */
static inline struct wsp_page *wsp_lap_next(struct wsp_lap *lap)
{
	return wsp_lap_seek(lap, NULL, 0);
}

/** wsp_lap_evict() - offer the host the page that the hand has just passed */
static inline bool wsp_lap_evict(struct wsp_lap *lap)
{
	return lap->ring->evict(lap->ring, &lap->span, lap->ring->hand->index - 1);
}

/** wsp_lap_clean() - have the host write the page that the hand has just passed */
static inline bool wsp_lap_clean(struct wsp_lap *lap)
{
	return lap->ring->clean(lap->ring, &lap->span, lap->ring->hand->index - 1);
}

/** wsp_random() - a number below @bound, from @hand's own sequence */
static inline u32 wsp_random(struct wsp_hand *hand, u32 bound)
{
	/* Knuth's MMIX generator, whose high bits are the good ones. */
	hand->random = hand->random * 6364136223846793005ULL + 1442695040888963407ULL;
	return (hand->random >> 32) * bound >> 32;
}

/**
 * wsp_survey() - find the score that the worst few pages of a ring reach
 * @ring: which; the answer is left in its hand's cut and quota
 * @score: the measure
 * @want: pages that are to go at once, among which order does not matter
 *
 * Return: false if the ring has no evictable page.
 */
bool wsp_survey(struct wsp_ring *ring, wsp_score_fn score, u32 want);

/**
 * wsp_evict_worst() - evict the pages with the highest scores
 * @ring: from where
 * @want: how many
 * @score: the measure
 *
 * Return: how many went.
 */
static __always_inline unsigned int
wsp_evict_worst(struct wsp_ring *ring, unsigned int want, wsp_score_fn score)
{
	struct wsp_hand *hand = ring->hand;
	unsigned int taken = 0;

	while (taken < want && !ring->stop) {
		struct wsp_lap lap = wsp_lap_from_hand(ring);
		bool fresh = !hand->quota || hand->score != score, offered = false;

		if (fresh && !wsp_survey(ring, score, want - taken))
			break;
		while (hand->quota && taken < want && !ring->stop) {
			/* A sweep changes the scores, and so voids the cut. */
			if (!wsp_lap_seek(&lap, score, hand->cut)) {
				hand->quota = 0;
			} else if (!fresh && !lap.span.owner->surveyed) {
				hand->index--;
				hand->quota = 0;
			} else {
				u32 before = lap.span.owner->evictions;

				offered = true;
				taken += wsp_lap_evict(&lap);
				/* A victim may take others along. */
				hand->quota = wsp_less(hand->quota,
						       lap.span.owner->evictions - before);
			}
		}
		if (fresh && !offered)
			break;
	}
	return taken;
}

/** wsp_score_age() - the score of least-recently-used */
static inline u64 wsp_score_age(const struct wsp_owner *owner,
				const struct wsp_page *page)
{
	return wsp_age(owner, page);
}

#endif /* WSP_HAND_H */
