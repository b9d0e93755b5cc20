// SPDX-License-Identifier: GPL-2.0
/* Policies that draw lots. */
#include "hand.h"
#include "policies.h"

/*
 * Lots are drawn among the next so many candidates, not among all, which would
 * cost a lap.  A page's chance of surviving a lap is still the same as any
 * other's, whatever its age.
 */
#define DRAW 32

/* Evict one of the next candidates that reach @cut; return how many there were. */
static unsigned int draw(struct wsp_ring *ring, wsp_score_fn score, u64 cut,
			 unsigned int *taken)
{
	struct wsp_lap lap = wsp_lap_from_hand(ring);
	unsigned int met = 0, index = 0;
	struct wsp_span span;

	while (met < DRAW && wsp_lap_seek(&lap, score, cut)) {
		if (!wsp_random(ring->hand, ++met)) {
			span = lap.span;
			index = ring->hand->index - 1;
		}
	}
	if (met)
		*taken += ring->evict(ring, &span, index);
	return met;
}

static unsigned int random_select(struct wsp_ring *ring, unsigned int want)
{
	unsigned int taken = 0;

	while (taken < want && draw(ring, NULL, 0, &taken))
		;
	return taken;
}

const struct wsp_policy wsp_random_page = {
	.name = "random",
	.select = random_select,
};

static void nru_tick(struct wsp_page *pages, unsigned int nr)
{
	unsigned int i;

	for (i = 0; i < nr; i++)
		if (pages[i].flags & WSP_REF)
			pages[i].flags &= ~WSP_REF;
}

static u64 score_class(const struct wsp_owner *owner, const struct wsp_page *page)
{
	return (page->flags & WSP_REF ? 0 : 2) | (page->flags & WSP_DIRTY ? 0 : 1);
}

static unsigned int nru_select(struct wsp_ring *ring, unsigned int want)
{
	unsigned int taken = 0;
	u64 laps;

	if (!wsp_survey(ring, score_class, 1))
		return 0;

	/* A class so small that the draws take laps goes as the hand meets it. */
	laps = ring->hand->laps;
	while (taken < want && ring->hand->laps == laps &&
	       draw(ring, score_class, ring->hand->cut, &taken))
		;
	return taken + wsp_evict_worst(ring, want - taken, score_class);
}

const struct wsp_policy wsp_nru = {
	.name = "nru",
	.select = nru_select,
	.tick = nru_tick,
};
