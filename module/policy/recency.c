// SPDX-License-Identifier: GPL-2.0
/* Policies that go by when a page was last used, or when it came in. */
#include "hand.h"
#include "policies.h"

static unsigned int lru_select(struct wsp_ring *ring, unsigned int want)
{
	return wsp_evict_worst(ring, want, wsp_score_age);
}

const struct wsp_policy wsp_lru = {
	.name = "lru",
	.select = lru_select,
	.order = WSP_LEAST_RECENT,
};

static u64 score_youth(const struct wsp_owner *owner, const struct wsp_page *page)
{
	return WSP_STAMP_MASK - wsp_age(owner, page);
}

static unsigned int mru_select(struct wsp_ring *ring, unsigned int want)
{
	return wsp_evict_worst(ring, want, score_youth);
}

const struct wsp_policy wsp_mru = {
	.name = "mru",
	.select = mru_select,
	.order = WSP_MOST_RECENT,
};

/* Owners may differ in tau, so pages outside a working set outrank older ones inside. */
static u64 score_outside(const struct wsp_owner *owner, const struct wsp_page *page)
{
	return wsp_old(owner, page) ? U64_MAX : wsp_age(owner, page);
}

static unsigned int ws_select(struct wsp_ring *ring, unsigned int want)
{
	return wsp_evict_worst(ring, want, score_outside);
}

const struct wsp_policy wsp_ws = {
	.name = "ws",
	.select = ws_select,
};

/* The word counts the sweeps that a page has been resident for. */
static void fifo_observe(struct wsp_owner *owner, struct wsp_page *pages,
			 const u8 *seen, unsigned int nr)
{
	unsigned int i;

	for (i = 0; i < nr; i++) {
		if (!(pages[i].flags & WSP_RESIDENT))
			pages[i].word = 0;
		else if (pages[i].word < U16_MAX)
			pages[i].word++;
	}
}

static u64 score_residence(const struct wsp_owner *owner, const struct wsp_page *page)
{
	return page->word;
}

static unsigned int fifo_select(struct wsp_ring *ring, unsigned int want)
{
	return wsp_evict_worst(ring, want, score_residence);
}

const struct wsp_policy wsp_fifo = {
	.name = "fifo",
	.select = fifo_select,
	.observe = fifo_observe,
	.order = WSP_FIRST_LOADED,
};
