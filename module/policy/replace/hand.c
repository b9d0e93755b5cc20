// SPDX-License-Identifier: GPL-2.0
/*
 * Moving the hand, and evicting by score without sorting.
 *
 * Finding the one worst page costs a lap, and a sorted list would cost more
 * memory than the history itself.  So a survey scores a few hundred pages,
 * spread evenly over the ring, and takes the score that the worst 1/32 of them
 * reach as the cut.  The hand then evicts whatever it meets at or above the
 * cut, which costs about 32 resident pages a victim whatever the size of the
 * ring, and yields victims in address order.  Sampled ages are no finer than
 * that anyway: a sweep comes each time 1/32 of the pages has gone.
 */
#include "hand.h"

#define SLICE		32	/* the cut admits one page in this many */
#define IN_SLICE	16	/* samples above the cut: right to within a quarter */
#define KEPT		(2 * IN_SLICE)

bool wsp_lap_advance(struct wsp_lap *lap)
{
	struct wsp_ring *ring = lap->ring;
	struct wsp_hand *hand = ring->hand;
	struct wsp_span *span = &lap->span;
	u64 key = hand->key;
	bool found;

	if (ring->stop)
		return false;
	if (span->pages) {
		if (lap->wrapped && span->key == lap->start_key)
			return false;
		key++;
	}

	found = ring->span(ring, key, span);
	if (!found && !lap->wrapped) {
		lap->wrapped = true;
		found = ring->span(ring, 0, span);
		hand->laps += found;
		hand->writes = 0;
		hand->index = 0;
	}
	if (!found || (lap->wrapped && span->key > lap->start_key)) {
		*span = (struct wsp_span){ 0 };
		lap->end = 0;
		hand->key = lap->start_key;
		hand->index = lap->start_index;
		return false;
	}

	if (span->key != hand->key)
		hand->index = 0;
	hand->key = span->key;
	lap->end = span->nr;
	if (lap->wrapped && span->key == lap->start_key)
		lap->end = min(lap->end, lap->start_index);
	return true;
}

/* The highest scores met so far, highest first, and how many were met. */
struct survey {
	u64 top[KEPT];
	u32 met;
};

static void survey_add(struct survey *survey, u64 score)
{
	u32 i = min(survey->met, (u32)KEPT);

	survey->met++;
	for (; i && survey->top[i - 1] < score; i--)
		if (i < KEPT)
			survey->top[i] = survey->top[i - 1];
	if (i < KEPT)
		survey->top[i] = score;
}

/* Score one record in @stride, at uneven steps so as to be in step with no pattern. */
static void survey_ring(struct survey *survey, struct wsp_ring *ring,
			wsp_score_fn score, u32 stride)
{
	struct wsp_span span = {};
	unsigned int i, end, skip = 0;
	u64 key;

	survey->met = 0;
	for (key = 0; ring->span(ring, key, &span); key = span.key + 1) {
		span.owner->surveyed = true;
		for (i = 0; i < span.nr; i = end) {
			end = wsp_stretch(&span, &i, span.nr);
			for (i += skip; i < end; i++) {
				if (wsp_evictable(&span.pages[i]) &&
				    wsp_acceptable(ring, &span.pages[i]))
					survey_add(survey, score(span.owner, &span.pages[i]));
				i += stride > 1 ? wsp_random(ring->hand, 2 * stride - 1) : 0;
			}
			skip = i - end;
		}
	}
}

bool wsp_survey(struct wsp_ring *ring, wsp_score_fn score, u32 want)
{
	struct wsp_hand *hand = ring->hand;
	u32 stride = ring->exact ? 1 : hand->population / (IN_SLICE * SLICE) + 1;
	struct survey survey;
	u32 slice, last;

	hand->score = score;
	hand->cut = 0;
	hand->quota = 1;
	if (ring->sorted)
		return true;

	for (;;) {
		survey_ring(&survey, ring, score, stride);
		hand->population = survey.met * stride;
		if (stride == 1 || survey.met >= IN_SLICE * SLICE / 4)
			break;
		stride = stride / 4 + (stride < 4);	/* the ring has shrunk */
	}
	if (!survey.met) {
		hand->quota = 0;
		return false;
	}

	slice = min(max(survey.met / SLICE, want / stride), survey.met);
	slice = ring->exact ? 1 : clamp(slice, 1U, (u32)IN_SLICE);
	hand->cut = survey.top[slice - 1];
	hand->quota = clamp(want, (slice * stride + 1) / 2, slice * stride);

	/*
	 * A tie at the cut may take in the whole ring: a hot set, say, beside a
	 * few cold pages.  Then those above the tie go first.
	 */
	last = min(2 * slice, survey.met) - 1;
	if (survey.top[last] == hand->cut && survey.top[0] > hand->cut)
		hand->cut++;
	return true;
}
