// SPDX-License-Identifier: GPL-2.0
/* The costs that follow from a life table's evidence. */
#include "../../module/policy/history/lifetable.h"
#include "tap.h"

#define SEEN	0
#define UNSEEN	1
#define PERIOD	16

/* So many pages of a kind sit idle, and are all used in the last of so many sweeps. */
static void observe(struct wsp_life *life, unsigned int kind, u32 pages, u32 sweeps)
{
	for (u32 idle = 0; idle < sweeps; idle++)
		life->cells[kind][wsp_life_bin(idle)].exposed += pages;
	life->cells[kind][wsp_life_bin(sweeps - 1)].used += pages;
	wsp_life_price(life, 0, 1);
}

static u32 cost(const struct wsp_life *life, unsigned int kind, u32 idle)
{
	return life->cost[kind][wsp_life_bin(idle)];
}

static void without_evidence_the_oldest_page_costs_most(void)
{
	struct wsp_life life = {};

	wsp_life_price(&life, 0, 1);
	for (unsigned int bin = 1; bin < WSP_LIFE_BINS; bin++)
		expect(life.cost[UNSEEN][bin] > life.cost[UNSEEN][bin - 1]);
}

static void in_a_loop_the_youngest_page_costs_most(void)
{
	struct wsp_life life = {};

	observe(&life, SEEN, 1000, PERIOD);
	for (u32 idle = 1; idle < PERIOD; idle *= 2)
		expect(cost(&life, SEEN, idle) < cost(&life, SEEN, idle / 2));
}

static void pages_that_have_yet_to_come_back_cost_more_than_those_that_are_due(void)
{
	struct wsp_life life = {};

	life.cells[UNSEEN][0].exposed = 1000;
	life.cells[UNSEEN][1].exposed = 1000;
	observe(&life, SEEN, 1000, PERIOD);
	expect(cost(&life, UNSEEN, 0) > cost(&life, SEEN, PERIOD - 1));
	expect(cost(&life, UNSEEN, 0) > cost(&life, UNSEEN, 2));
}

static void each_kind_goes_by_its_own_evidence(void)
{
	struct wsp_life life = {};

	observe(&life, SEEN, 1000000, PERIOD);
	observe(&life, UNSEEN, 50, 1);
	expect(cost(&life, UNSEEN, 0) < cost(&life, SEEN, PERIOD - 1));
}

int main(void)
{
	tap_run(without_evidence_the_oldest_page_costs_most);
	tap_run(in_a_loop_the_youngest_page_costs_most);
	tap_run(pages_that_have_yet_to_come_back_cost_more_than_those_that_are_due);
	tap_run(each_kind_goes_by_its_own_evidence);
	return tap_done();
}
