// SPDX-License-Identifier: GPL-2.0
/*
 * Shares frames out among processes.
 *
 * Every scheme is a few rounds of one step, pouring: frames flow to processes
 * in proportion to their weights, each stops at what it wants, and what it
 * leaves flows on to the rest.  So a share that nobody needs is always lent,
 * and a small process is satisfied before a large one.  The schemes differ only
 * in the wants and the weights.  Frames flow to a team as to one process, and from
 * there to its members.
 */
#include "alloc.h"

/* Each pass but the last goes a level deeper or satisfies someone, and nearly always most. */
#define POUR_PASSES 64

/* Processes that no grant would satisfy still share an eighth, to make progress. */
#define HOPELESS_SHARE 8

const char *const wsp_scheme_names[WSP_NR_SCHEMES] = {
	[WSP_PFF] = "pff",
	[WSP_GLOBAL] = "global",
	[WSP_EQUAL] = "equal",
	[WSP_PROPORTIONAL] = "proportional",
	[WSP_PRIORITY] = "priority",
	[WSP_WS] = "ws",
};

#define for_each_claim(c, claims) for ((c) = (claims); (c); (c) = (c)->next)

static u32 weight(const struct wsp_allocator *a, const struct wsp_claim *c)
{
	if (a->scheme == WSP_EQUAL)
		return 1;
	return max(a->scheme == WSP_PROPORTIONAL ? c->size : c->priority, 1U);
}

/* A team has and wants what its members do. */
static void muster(const struct wsp_allocator *a, struct wsp_claim *claims)
{
	struct wsp_claim *c;
	struct wsp_team *t;

	wsp_for_each_team(t, a->teams)
		t->claim = (struct wsp_claim){ .team = t->claim.team,
					       .priority = t->claim.priority };
	for_each_claim(c, claims) {
		for (t = c->team; t; t = t->claim.team) {
			t->claim.size = wsp_u32((u64)t->claim.size + c->size);
			t->claim.grant += c->grant;
			t->claim.want = wsp_u32((u64)t->claim.want + max(c->want, c->grant));
		}
	}
	wsp_for_each_team(t, a->teams) {
		t->claim.weight = weight(a, &t->claim);
		t->spare = 0;
	}
}

static void queue_up(const struct wsp_claim *c, struct wsp_team *top)
{
	if (c->grant < c->want)
		(c->team ?: top)->weights += c->weight;
}

/* Returns the frames that it took from its team. */
static u32 serve(struct wsp_claim *c, struct wsp_team *top)
{
	struct wsp_team *t = c->team ?: top;
	u32 share;

	if (c->grant >= c->want)
		return 0;
	share = min((u64)t->pool * c->weight / t->weights, (u64)(c->want - c->grant));
	c->grant += share;
	t->spare -= share;
	return share;
}

/* Moves frames one level down.  Returns whether another pass could move more. */
static bool pour_once(struct wsp_team *top, struct wsp_claim *claims)
{
	struct wsp_claim *c;
	struct wsp_team *t;
	bool more = false;

	wsp_for_each_team(t, top) {
		t->pool = t->spare;
		t->weights = 0;
	}
	wsp_for_each_team(t, top->next)
		queue_up(&t->claim, top);
	for_each_claim(c, claims)
		queue_up(c, top);

	wsp_for_each_team(t, top->next) {
		u32 share = serve(&t->claim, top);

		t->spare += share;
		more |= share > 0;
	}
	for_each_claim(c, claims)
		more |= serve(c, top) && c->grant == c->want;
	return more;
}

/* Returns the frames left over. */
static u32 pour(const struct wsp_allocator *a, struct wsp_claim *claims, u32 frames)
{
	struct wsp_team top = { .next = a->teams, .spare = frames }, *t;
	int passes = POUR_PASSES;

	muster(a, claims);
	while (passes-- && pour_once(&top, claims))
		;
	wsp_for_each_team(t, a->teams)
		top.spare += t->spare;
	return top.spare;
}

/*
 * More frames help only if they can hold what the process faults on.  One whose
 * working set exceeds all of memory, or whose faults stray over more than that,
 * would take any number of frames from its neighbours and fault much as before.
 */
static bool hopeless(const struct wsp_allocator *a, const struct wsp_claim *c)
{
	return c->fault_rate > a->pff_high && (c->strays ? c->size : c->wss) > a->frames;
}

static u32 pff_need(const struct wsp_allocator *a, const struct wsp_claim *c)
{
	if (hopeless(a, c))
		return 0;
	if (c->fault_rate > a->pff_high)
		return min((u64)c->wss + c->wss / 8, (u64)c->size);
	if (c->fault_rate >= a->pff_low)
		return max(c->wss, min(c->grant, c->resident));
	return c->wss;
}

/* What a process gets, as far as its weight allows, before anything is lent. */
static u32 need(const struct wsp_allocator *a, const struct wsp_claim *c)
{
	if (a->scheme == WSP_PFF)
		return pff_need(a, c);
	if (a->scheme == WSP_WS || c->fault_rate < a->pff_low)
		return c->wss;
	return U32_MAX;
}

/* The minimum is a floor under a share, so it is not added to the share. */
static void raise_to_minimum(const struct wsp_allocator *a, struct wsp_claim *claims, u32 spare)
{
	u64 lacking = 0, above = 0, taken;
	struct wsp_claim *c;

	for_each_claim(c, claims) {
		c->want = min(a->minimum, c->size);
		if (c->grant < c->want)
			lacking += c->want - c->grant;
		else
			above += c->grant - c->want;
	}

	taken = lacking > spare ? min(lacking - spare, above) : 0;
	for_each_claim(c, claims) {
		u32 levy;

		if (!taken || c->grant <= c->want)
			continue;
		levy = (taken * (c->grant - c->want) + above - 1) / above;
		c->grant -= levy;
		spare += levy;
	}

	for_each_claim(c, claims) {
		u32 gift = c->grant < c->want ? min(c->want - c->grant, spare) : 0;

		c->grant += gift;
		spare -= gift;
	}
}

void wsp_allocate(const struct wsp_allocator *a, struct wsp_claim *claims)
{
	u32 reserve = 0, spare;
	struct wsp_claim *c;

	if (a->scheme == WSP_GLOBAL) {
		for_each_claim(c, claims)
			c->grant = c->resident;
		return;
	}

	for_each_claim(c, claims) {
		c->want = need(a, c);
		c->weight = weight(a, c);
		c->grant = 0;
		if (a->scheme == WSP_PFF && hopeless(a, c))
			reserve = a->frames / HOPELESS_SHARE;
	}
	spare = pour(a, claims, a->frames - reserve) + reserve;

	/* The rest is lent: under pff first to those that fault, then to any with pages. */
	if (a->scheme == WSP_PFF) {
		for_each_claim(c, claims)
			c->want = c->fault_rate > a->pff_high ? c->size : 0;
		spare = pour(a, claims, spare);
	}
	for_each_claim(c, claims)
		c->want = c->size;
	raise_to_minimum(a, claims, pour(a, claims, spare));
}
