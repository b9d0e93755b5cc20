// SPDX-License-Identifier: GPL-2.0
/* The contract with a host: history from observations, and victims from an awkward ring. */
#include "../../module/policy/replace/policies.h"
#include "../../module/policy/replace/sweep.h"
#include "tap.h"

#define SPAN	512
#define SPANS	128
#define PAGES	(SPANS * SPAN)
#define KEY_GAP	3
#define TAU	1000
#define BATCH	64U

#define USED	(WSP_RESIDENT | WSP_SEEN_USED)

static const struct wsp_tuning tuning = { .writes_per_lap = 256, .nth = 3 };
static const struct wsp_policy *policy;
static struct wsp_page pages[PAGES];
static u8 seen[PAGES];
static u64 barren[SPANS];
static struct wsp_source source;
static struct wsp_hand hand;
static u32 spans, refuse_pct, room, along;
static uint64_t seed;

static bool find_span(struct wsp_ring *ring, u64 key, struct wsp_span *span)
{
	u64 i = (key + KEY_GAP - 1) / KEY_GAP;

	if (i < spans)
		*span = (struct wsp_span){
			&pages[i * SPAN], SPAN, &source.owner, i * KEY_GAP, barren[i]
		};
	return i < spans;
}

static bool take(struct wsp_ring *ring, const struct wsp_span *span, unsigned int index)
{
	struct wsp_page *page = &span->pages[index];

	expect(!ring->stop && index < span->nr && wsp_evictable(page));
	if (random_below(&seed, 100) < refuse_pct) {
		page->flags |= WSP_HELD;
		return false;
	}
	for (u32 i = index; i <= index + along && i < span->nr; i++) {
		if (!wsp_evictable(&span->pages[i]))
			continue;
		wsp_evicted(&source.owner, &span->pages[i]);
		seen[span->pages - pages + i] = 0;
	}
	ring->stop = !--room;
	return true;
}

/* Ask for @want pages until they have gone or a call yields none; return how many went. */
static u32 evict(u32 want)
{
	struct wsp_ring ring = { find_span, take, take, .hand = &hand, .tuning = &tuning };
	u32 before, taken;

	room = want;
	do {
		before = room;
		taken = policy->select(&ring, min(room, BATCH));
		expect(taken <= before - room);
	} while (room && room < before);
	return want - room;
}

static void sweep(u32 elapsed)
{
	const struct wsp_sweep how = { .policy = policy };
	u32 known = 0;

	wsp_census_begin(&source.owner, elapsed, TAU);
	for (u32 i = 0; i < spans * SPAN; i += SPAN) {
		known += wsp_sweep_span(&how, &source, &pages[i], &seen[i], SPAN);
		barren[i / SPAN] = wsp_barren(&seen[i], SPAN);
	}
	wsp_sweep_end(&how, &source);
	expect_eq(source.owner.census.known + source.owner.census.freed, known);
	for (u32 i = 0; i < spans * SPAN; i++)
		seen[i] &= ~WSP_SEEN_USED;
}

static void begin(const char *name, u32 nr_spans)
{
	policy = name ? wsp_policy_find(name) : NULL;
	spans = nr_spans;
	refuse_pct = 0;
	along = 0;
	source = (struct wsp_source){ 0 };
	hand = (struct wsp_hand){ 0 };
	memset(pages, 0, sizeof(pages));
	memset(barren, 0, sizeof(barren));
	memset(seen, WSP_SEEN_GONE, sizeof(seen));
}

static u32 resident(u32 from, u32 to)
{
	u32 nr = 0;

	while (from < to)
		nr += pages[from++].flags & WSP_RESIDENT;
	return nr;
}

static void buckets_cover_every_age(void)
{
	for (u32 bucket = 1; bucket < WSP_AGE_BUCKETS; bucket++) {
		expect_eq(wsp_bucket(wsp_bucket_age(bucket)), bucket);
		expect_eq(wsp_bucket(wsp_bucket_age(bucket) - 1), bucket - 1);
	}
	expect_eq(wsp_bucket(WSP_AGE_MAX), WSP_AGE_BUCKETS - 1);
}

static void census_counts_each_state(void)
{
	begin(NULL, 1);
	memset(seen, USED, 6);
	sweep(1);
	expect_eq(source.owner.census.first_uses, 6);

	seen[0] = USED | WSP_FILE;
	seen[1] = USED | WSP_DUP;
	seen[2] = WSP_RESIDENT | WSP_DIRTY;
	seen[3] = WSP_RESIDENT | WSP_HELD;
	seen[4] = 0;
	seen[5] = WSP_SEEN_GONE;
	seen[6] = WSP_RESIDENT;		/* never seen in use, so outside the working set */
	sweep(TAU);
	expect_eq(source.owner.census.known, 6);
	expect_eq(source.owner.census.resident, 5);
	expect_eq(source.owner.census.wss, 2);
	expect_eq(source.owner.census.wss_dup, 1);
	expect_eq(source.owner.census.wss_resident, 1);
	expect_eq(source.owner.census.evictable, 3);
	expect_eq(source.owner.census.old, 2);
	expect_eq(source.owner.census.old_clean, 1);
	expect_eq(source.owner.census.ages[1][0], 1);
	expect_eq(wsp_distance(&source.owner, TAU / 2), 1);
	expect_eq(wsp_distance(&source.owner, 2 * TAU), 5);
}

static void history_outlives_eviction(void)
{
	begin(NULL, 1);
	memset(seen, USED, 3);
	sweep(1);
	wsp_evicted(&source.owner, &pages[0]);
	wsp_evicted(&source.owner, &pages[1]);
	memset(seen, 0, 3);
	sweep(10);
	expect_eq(source.owner.census.wss, 3);
	expect_eq(source.owner.census.resident, 0);

	pages[1].flags |= WSP_PREPAGED;
	memset(seen, USED, 3);
	sweep(10);
	expect_eq(source.owner.census.refaults, 2);
	expect_eq(source.owner.census.own_refaults, 1);
	expect_eq(source.owner.census.prepaged_used, 1);
	expect_eq(source.owner.census.first_uses, 0);
}

static void ages_saturate_when_time_wraps(void)
{
	begin(NULL, 1);
	seen[0] = USED;
	sweep(1);
	for (u32 i = 0; i < 5; i++) {
		sweep(U32_MAX);
		expect_eq(wsp_age(&source.owner, &pages[0]), WSP_AGE_MAX);
	}
}

static void wsclock_takes_cold_clean_then_cold_dirty_then_hot(void)
{
	const u32 third = 4 * SPAN;

	begin("wsclock", 12);
	memset(seen, USED | WSP_DIRTY, third);
	memset(seen + third, USED, 2 * third);
	sweep(1);
	memset(seen + third, USED, third);
	sweep(TAU);

	expect_eq(evict(third), third);
	expect(resident(0, third) >= third - tuning.writes_per_lap);
	expect_eq(evict(third), third);
	expect_eq(resident(third, 2 * third), third);
	expect_eq(hand.overcommits, 0);
	expect_eq(evict(BATCH), BATCH);
	expect_eq(hand.overcommits, 1);
}

static void wsclock_leaves_ages_alone(void)
{
	begin("wsclock", 1);
	memset(seen, USED, SPAN);
	sweep(1);
	sweep(TAU);
	evict(1);
	sweep(1);
	expect_eq(source.owner.census.wss, 0);
}

/* Bring back 1,024 file pages in runs of @run, evict, and return the longest hole. */
static u32 hole_after_file_refaults(u32 run)
{
	u32 longest = 0, hole = 0;

	begin("adaptive", 8);
	memset(seen, USED | WSP_FILE, 8 * SPAN);
	sweep(1);
	for (u32 i = 0; i < 4 * SPAN; i += 2 * run)
		memset(seen + i, 0, run);
	sweep(1);
	for (u32 i = 0; i < 4 * SPAN; i += 2 * run)
		memset(seen + i, USED | WSP_FILE, run);
	sweep(1);

	expect_eq(evict(SPAN), SPAN);
	for (u32 i = 0; i < 8 * SPAN; i++) {
		hole = resident(i, i + 1) ? 0 : hole + 1;
		longest = max(longest, hole);
	}
	return longest;
}

static void adaptive_leaves_small_holes_for_look_ups_and_large_for_scans(void)
{
	expect(hole_after_file_refaults(16) < 16);
	expect(hole_after_file_refaults(256) >= 32);
}

/* Or else a mapped file would outbid cache that is four times as busy. */
static void stripes_make_no_page_dearer_to_evict(void)
{
	u64 prices[2][2];

	hole_after_file_refaults(16);
	for (int striped = 0; striped < 2; striped++) {
		source.owner.adaptive.striped = striped;
		prices[striped][0] = policy->price(&source.owner, &pages[0]);
		prices[striped][1] = policy->price(&source.owner, &pages[15]);
	}
	expect(prices[1][0] > prices[0][0]);
	expect_eq(prices[1][1], prices[0][1]);
}

/* Is a page that is used in two sweeps running, among so many neighbours, of a kind apart? */
static bool second_sweep_counts(u32 neighbours)
{
	begin("adaptive", 2);
	sweep(1);
	memset(seen, USED, neighbours);
	sweep(1);
	memset(seen, USED, neighbours);
	memset(&seen[SPAN], USED, neighbours);
	sweep(1);
	for (u32 kind = 0; kind < WSP_LIFE_KINDS; kind++)
		source.owner.adaptive.life.cost[kind][0] = 100 + 100 * kind;
	return policy->price(&source.owner, &pages[0]) !=
	       policy->price(&source.owner, &pages[SPAN]);
}

static void a_pass_that_straddles_a_sweep_is_one_use(void)
{
	expect(!second_sweep_counts(64));
	expect(second_sweep_counts(1));
}

/* The dirty half, seen as @how, is older, and costs four times as much for a hit. */
static u32 dirty_left_of_half(bool hashed, u8 how)
{
	begin("adaptive", 2);
	source.owner.hashed = hashed;
	sweep(1);
	memset(seen, how | WSP_DIRTY, SPAN);
	for (u32 i = 0; i < 12; i++) {
		if (i == 8)
			memset(&seen[SPAN], USED, SPAN);
		sweep(1);
	}
	for (u32 i = 0; i < WSP_LIFE_KINDS * WSP_LIFE_BINS; i++)
		source.owner.adaptive.life.cost[i / WSP_LIFE_BINS][i % WSP_LIFE_BINS] =
			i % WSP_LIFE_BINS < wsp_life_bin(8) ? 100 : 400;
	evict(SPAN);
	return resident(0, SPAN);
}

static void adaptive_lets_files_go_before_shared_memory_that_is_somewhat_older(void)
{
	expect_eq(dirty_left_of_half(true, WSP_RESIDENT), SPAN);
	expect_eq(dirty_left_of_half(false, WSP_RESIDENT), 0);
}

static void shared_memory_whose_uses_are_seen_gets_no_favour(void)
{
	expect_eq(dirty_left_of_half(true, USED), 0);
}

static void tmpfs_that_was_only_written_gets_no_favour(void)
{
	expect_eq(dirty_left_of_half(true, WSP_RESIDENT | WSP_SEEN_RUN), 0);
}

/* Of pages that are each used in one sweep of eight, @ms apart, and asleep for part of that. */
static u64 price_of(u32 ms, u32 asleep_ms, u32 weight_pct)
{
	struct wsp_sweep how = {
		.tau_ms = TAU, .idle_ms = 30 * TAU, .cpu_ns = 1, .weight_pct = weight_pct,
	};

	begin("adaptive", 1);
	how.policy = policy;
	for (u32 n = 0; n < 64; n++) {
		for (u32 i = 0; i < SPAN; i++)
			seen[i] = i % 8 == n % 8 ? USED : WSP_RESIDENT;
		how.asleep_ms = how.now_ms + asleep_ms;
		how.now_ms += ms;
		wsp_sweep_begin(&how, &source);
		wsp_sweep_span(&how, &source, pages, seen, SPAN);
		wsp_sweep_end(&how, &source);
	}
	return policy->price(&source.owner, &pages[7]) >> 33;
}

static void prices_are_in_time_awake_and_follow_priority(void)
{
	u64 price = price_of(20, 0, 0);

	expect(price > 0);
	expect_eq(price_of(80, 0, 0), 4 * price);
	expect_eq(price_of(80, 60, 0), price);
	expect_eq(price_of(80, 0, 400), price);
}

static void without_swap_a_hand_passes_anonymous_pages_by(void)
{
	struct wsp_ring ring = {
		find_span, take, take, .hand = &hand, .tuning = &tuning, .files_only = true,
	};

	begin("adaptive", 2);
	memset(seen, USED, SPAN);
	sweep(1);
	memset(&seen[SPAN], USED | WSP_FILE, SPAN);
	sweep(TAU);
	room = BATCH;
	expect_eq(policy->select(&ring, BATCH), BATCH);
	expect_eq(resident(0, SPAN), SPAN);
}

static void one_survey_of_a_few_pages_serves_for_many_victims(void)
{
	begin("adaptive", 1);
	for (u32 i = 0; i < 128; i++) {
		seen[i] = USED;
		sweep(1);
	}
	expect_eq(evict(BATCH), BATCH);
	expect(hand.laps <= BATCH / 16);
}

/* Every page is dirty, and all are old or all are young: the worst cases of the clocks. */
static void no_policy_spends_a_lap_on_a_batch(void)
{
	for (const struct wsp_policy *const *each = wsp_policies; *each; each++) {
		for (u32 wait = 1; wait <= TAU; wait *= TAU) {
			begin((*each)->name, SPANS);
			memset(seen, USED | WSP_DIRTY, PAGES);
			sweep(1);
			sweep(wait);
			expect_eq(evict(PAGES / 4), PAGES / 4);
			if (!expect(hand.steps < PAGES / 4 * 160))
				printf("# %s took %u steps\n", policy->name, (u32)hand.steps);
		}
	}
}

static void a_hand_does_not_look_where_others_answer_for_every_page(void)
{
	const u32 own = 1000, hidden = 2000;

	begin("lru", SPANS);
	memset(seen, USED | WSP_DUP, PAGES);
	seen[own] = USED;
	sweep(1);
	pages[hidden].flags &= ~WSP_DUP;
	expect_eq(evict(2), 1);
	expect_eq(resident(own, own + 1), 0);
}

/* The hand would otherwise go on looking for the pages that had gone along. */
static void a_victim_that_takes_others_along_uses_up_the_quota_for_them(void)
{
	u32 quota;

	begin("lru", SPANS);
	memset(seen, USED, PAGES);
	sweep(1);
	evict(BATCH);
	quota = hand.quota;
	along = 15;
	evict(1);
	expect_eq(hand.quota, quota - 16);
}

static void stir(void)
{
	u32 density = 1 + random_below(&seed, 100);

	for (u32 i = 0; i < spans * SPAN; i++) {
		seen[i] = random_below(&seed, 100) < density ? random_next(&seed) & 0x3f : 0;
		if (!random_below(&seed, 20))
			pages[i].word = random_next(&seed);
	}
}

/* Switched at any time, over any words, with spans that come and go and a host that refuses. */
static void every_policy_finds_every_evictable_page(void)
{
	u32 nr_policies = 0;

	while (wsp_policies[nr_policies])
		nr_policies++;
	begin(NULL, 0);
	for (u32 round = 0; round < 1500; round++) {
		u32 want = 1 + random_below(&seed, 400), evictable = 0;

		if (round % 3 == 0)
			policy = wsp_policies[random_below(&seed, nr_policies)];
		spans = random_below(&seed, 7);
		if (random_below(&seed, 4)) {
			stir();
			sweep(random_below(&seed, TAU));
		}
		refuse_pct = random_below(&seed, 3) * 50;
		if (evict(want) == want)
			continue;
		for (u32 i = 0; i < spans * SPAN; i++)
			evictable += wsp_evictable(&pages[i]);
		if (!expect_eq(evictable, 0))
			printf("# under %s\n", policy->name);
	}
}

int main(void)
{
	tap_run(buckets_cover_every_age);
	tap_run(census_counts_each_state);
	tap_run(history_outlives_eviction);
	tap_run(ages_saturate_when_time_wraps);
	tap_run(wsclock_takes_cold_clean_then_cold_dirty_then_hot);
	tap_run(wsclock_leaves_ages_alone);
	tap_run(adaptive_leaves_small_holes_for_look_ups_and_large_for_scans);
	tap_run(stripes_make_no_page_dearer_to_evict);
	tap_run(a_pass_that_straddles_a_sweep_is_one_use);
	tap_run(adaptive_lets_files_go_before_shared_memory_that_is_somewhat_older);
	tap_run(shared_memory_whose_uses_are_seen_gets_no_favour);
	tap_run(tmpfs_that_was_only_written_gets_no_favour);
	tap_run(prices_are_in_time_awake_and_follow_priority);
	tap_run(without_swap_a_hand_passes_anonymous_pages_by);
	tap_run(one_survey_of_a_few_pages_serves_for_many_victims);
	tap_run(no_policy_spends_a_lap_on_a_batch);
	tap_run(a_hand_does_not_look_where_others_answer_for_every_page);
	tap_run(a_victim_that_takes_others_along_uses_up_the_quota_for_them);
	tap_run(every_policy_finds_every_evictable_page);
	return tap_done();
}
