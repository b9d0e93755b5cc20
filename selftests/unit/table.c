// SPDX-License-Identifier: GPL-2.0
/* The table that holds the history of page cache. */
#include <stdlib.h>

#include "../../module/policy/replace/policies.h"
#include "../../module/policy/replace/skim.h"
#include "tap.h"

#define USED (WSP_SEEN_USED | WSP_FILE)

static struct wsp_source source = { .owner.hashed = true };
static struct wsp_owner *const owner = &source.owner;

static struct wsp_table *make(u32 nr_spans)
{
	size_t bytes = sizeof(struct wsp_table) + nr_spans * sizeof(struct wsp_table_span);
	struct wsp_table *table = memset(aligned_alloc(64, bytes), 0, bytes);

	table->nr_spans = nr_spans;
	return table;
}

/* Keys as good as random; small ones all fall in the first set. */
static u32 key_of(u32 page)
{
	u64 x = (page + 1) * 0x9e3779b97f4a7c15ULL;

	return ((x ^ x >> 29) * 0xbf58476d1ce4e5b9ULL) >> 32 | 1;
}

/* Returns the stride. */
static u32 sweep_as(struct wsp_table *table, const char *policy, bool brief)
{
	const struct wsp_sweep how = { .policy = policy ? wsp_policy_find(policy) : NULL };
	struct wsp_skim skim;

	wsp_census_begin(owner, 10, 1000);
	skim = wsp_skim_begin(&how, &source, table->nr_spans, brief);
	for (u32 i = 0; i < table->nr_spans; i++)
		wsp_skim_span(&how, &source, &skim, &table->spans[i]);
	wsp_sweep_end(&how, &source);
	return skim.stride;
}

static void sweep(struct wsp_table *table)
{
	sweep_as(table, NULL, false);
}

static u32 age_of(struct wsp_table *table, u32 key)
{
	struct wsp_slot slot;

	if (!wsp_table_find(table, key, &slot))
		return U32_MAX;
	return wsp_age(owner, &slot.span->pages[slot.index]);
}

static void evict(struct wsp_table *table, u32 key)
{
	struct wsp_slot slot;

	if (expect(wsp_table_find(table, key, &slot)))
		wsp_table_absent(slot.span, slot.index);
}

static void a_record_outlives_its_page(void)
{
	struct wsp_table *table = make(1);

	wsp_table_report(table, 7, 100, USED, owner);
	sweep(table);
	evict(table, 7);
	sweep(table);
	expect_eq(owner->census.resident, 0);
	expect_eq(age_of(table, 7), 10);
	wsp_table_report(table, 7, 200, USED, owner);
	sweep(table);
	expect_eq(owner->census.refaults, 1);
	expect_eq(owner->census.first_uses, 0);
	free(table);
}

static void a_full_set_gives_up_its_oldest_absent_page_and_never_a_resident_one(void)
{
	struct wsp_table *table = make(1);

	for (u32 key = 1; key <= WSP_TABLE_WAYS; key++) {
		wsp_table_report(table, key, key, USED, owner);
		sweep(table);
	}
	wsp_table_report(table, 99, 99, USED, owner);
	expect_eq(table->lost, 1);
	expect_eq(age_of(table, 99), U32_MAX);

	evict(table, 9);
	evict(table, 5);
	sweep(table);
	wsp_table_report(table, 99, 99, USED, owner);
	sweep(table);
	expect_eq(age_of(table, 5), U32_MAX);
	expect(age_of(table, 9) != U32_MAX && age_of(table, 1) != U32_MAX);
	expect_eq(table->lost, 2);
	/* The newcomer inherits nothing. */
	expect_eq(owner->census.first_uses, 1);
	expect_eq(owner->census.refaults, 0);
	free(table);
}

static void a_page_used_twice_in_a_sweep_is_in_no_run(void)
{
	struct wsp_table *table = make(1);

	wsp_table_report(table, 1, 1, USED | WSP_SEEN_RUN, owner);
	wsp_table_report(table, 2, 2, USED | WSP_SEEN_RUN, owner);
	wsp_table_report(table, 2, 2, USED | WSP_SEEN_RUN, owner);
	expect_eq(wsp_table_sample(table->spans, 0), WSP_RESIDENT | USED | WSP_SEEN_RUN);
	expect_eq(wsp_table_sample(table->spans, 1), WSP_RESIDENT | USED);
	free(table);
}

static void a_table_cut_to_size_keeps_nearly_all_in_six_thousandths_of_it(void)
{
	const u32 pages = 100000;
	struct wsp_table *large = make(4 * pages / WSP_TABLE_SPAN), *fit;

	for (u32 page = 0; page < pages; page++)
		wsp_table_report(large, key_of(page), page, USED, owner);
	sweep(large);
	fit = make(wsp_table_fit(large, 0, pages, pages));
	for (u32 i = 0; i < large->nr_spans; i++)
		wsp_table_copy(fit, &large->spans[i], owner);
	sweep(fit);
	expect(owner->census.wss > pages / 100 * 97);
	expect_eq(owner->census.first_uses, 0);
	/* The module's records have 6 bytes. */
	expect(fit->nr_spans * WSP_TABLE_SPAN * 15 < pages * 4096 / 1000 * 6);
	expect_eq(wsp_table_fit(fit, 0, pages, pages), fit->nr_spans);
	free(large);
	free(fit);
}

static void a_stream_cannot_grow_it_past_three_times_memory(void)
{
	struct wsp_table table = { .nr_spans = 10, .taken = 10 * WSP_TABLE_SPAN };

	expect(wsp_table_fit(&table, table.taken, 1000000, 0) >= 40);
	expect_eq(wsp_table_fit(&table, table.taken, 5 * WSP_TABLE_SPAN, 0), 16);
}

static bool near(u32 value, u32 exact)
{
	return value > exact - exact / 20 && value < exact + exact / 20;
}

static void a_skim_takes_in_all_news_and_counts_the_rest_closely(void)
{
	const u32 pages = 20000, gone = 8000, back = 500;
	struct wsp_table *table = make(4 * pages / WSP_TABLE_SPAN);

	for (u32 page = 0; page < pages; page++)
		wsp_table_report(table, key_of(page), page, USED, owner);
	sweep_as(table, "adaptive", false);
	for (u32 page = 0; page < gone; page++)
		evict(table, key_of(page));
	expect(sweep_as(table, "adaptive", true) > 16);
	for (u32 page = 0; page < back; page++)
		wsp_table_report(table, key_of(page), page, USED, owner);
	sweep_as(table, "adaptive", true);

	expect_eq(owner->census.refaults, back);
	expect_eq(wsp_distance(owner, 0), back);
	expect_eq(age_of(table, key_of(0)), 0);
	expect(near(owner->census.known, pages));
	expect(near(owner->census.resident, pages - gone + back));
	free(table);
}

static void a_skim_offers_again_a_page_that_was_spared(void)
{
	struct wsp_table *table = make(128);
	struct wsp_slot slot;
	u32 held = 0;

	for (u32 page = 0; page < 100; page++)
		wsp_table_report(table, key_of(page), page, USED, owner);
	sweep_as(table, "adaptive", false);
	for (u32 page = 0; page < 100 && wsp_table_find(table, key_of(page), &slot); page++) {
		slot.span->pages[slot.index].flags |= WSP_HELD;
		wsp_table_stale(slot.span, slot.index);
	}
	sweep_as(table, "adaptive", true);
	for (u32 page = 0; page < 100; page++)
		held += !wsp_table_find(table, key_of(page), &slot) ||
			!wsp_evictable(&slot.span->pages[slot.index]);
	expect_eq(held, 0);
	free(table);
}

static void skims_meet_every_record_before_its_age_can_wrap(void)
{
	struct wsp_table *table = make(128);

	wsp_table_report(table, key_of(1), 1, USED, owner);
	sweep_as(table, "adaptive", false);
	for (u32 i = 0; i < 400; i++) {
		owner->now += WSP_AGE_MAX / 128;
		sweep_as(table, "adaptive", true);
		expect(i < 128 || age_of(table, key_of(1)) >= WSP_AGE_MAX);
	}
	free(table);
}

static void only_a_brief_sweep_for_a_policy_that_can_bear_it_skims(void)
{
	struct wsp_table *table = make(128);

	sweep(table);
	expect_eq(sweep_as(table, NULL, true), 1);
	/* The first must give every record a word. */
	expect_eq(sweep_as(table, "adaptive", true), 1);
	expect_eq(sweep_as(table, "adaptive", false), 1);
	sweep_as(table, "aging", true);
	expect_eq(sweep_as(table, "aging", true), 1);
	free(table);
}

int main(void)
{
	tap_run(a_record_outlives_its_page);
	tap_run(a_full_set_gives_up_its_oldest_absent_page_and_never_a_resident_one);
	tap_run(a_page_used_twice_in_a_sweep_is_in_no_run);
	tap_run(a_table_cut_to_size_keeps_nearly_all_in_six_thousandths_of_it);
	tap_run(a_stream_cannot_grow_it_past_three_times_memory);
	tap_run(a_skim_takes_in_all_news_and_counts_the_rest_closely);
	tap_run(a_skim_offers_again_a_page_that_was_spared);
	tap_run(skims_meet_every_record_before_its_age_can_wrap);
	tap_run(only_a_brief_sweep_for_a_policy_that_can_bear_it_skims);
	return tap_done();
}
