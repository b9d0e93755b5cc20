// SPDX-License-Identifier: GPL-2.0
/*
 * A key names a set of 16 slots.  When that is full, the record of the absent page
 * that was used longest ago makes way; a resident page's never does.
 *
 * A slot takes 15 bytes, so a table that is three quarters full takes 0.49% of the
 * memory that it covers, however many files that is in.  The sets then hold 12 keys
 * on average, by Poisson's law, and one key in 50 finds its own full.
 */
#include "table.h"

/* Absent pages teach a policy of loops of up to this many times memory. */
#define MAX_RECORDS_PER_FRAME 3

struct wsp_slot wsp_table_claim(struct wsp_table *table, u32 key, const struct wsp_owner *owner)
{
	struct wsp_slot slot = wsp_table_set(table, key);
	struct wsp_table_span *span = slot.span;
	unsigned int i, end = slot.index + WSP_TABLE_WAYS;
	u32 oldest = 0, now = READ_ONCE(owner->now);

	for (i = slot.index; i < end; i++) {
		u32 age;

		if (!READ_ONCE(span->keys[i])) {
			WRITE_ONCE(table->taken, READ_ONCE(table->taken) + 1);
			oldest = U32_MAX;
			slot.index = i;
			break;
		}
		if (READ_ONCE(span->seen[i]) & WSP_RESIDENT)
			continue;
		age = min((now - span->pages[i].stamp) & WSP_STAMP_MASK, WSP_AGE_MAX) + 1;
		if (age > oldest) {
			oldest = age;
			slot.index = i;
		}
	}
	if (oldest <= READ_ONCE(owner->tau))
		WRITE_ONCE(table->lost, READ_ONCE(table->lost) + 1);
	if (!oldest)
		return (struct wsp_slot) {};
	WRITE_ONCE(span->seen[slot.index], WSP_SEEN_GONE);
	WRITE_ONCE(span->keys[slot.index], key);
	return slot;
}

void wsp_table_copy(struct wsp_table *table, const struct wsp_table_span *span,
		    const struct wsp_owner *owner)
{
	unsigned int i;

	for (i = 0; i < WSP_TABLE_SPAN; i++) {
		u32 key = READ_ONCE(span->keys[i]);
		struct wsp_slot slot;

		if (!key || wsp_table_find(table, key, &slot))
			continue;
		slot = wsp_table_claim(table, key, owner);
		if (!slot.span)
			continue;
		slot.span->frames[slot.index] = READ_ONCE(span->frames[i]);
		slot.span->seen[slot.index] = READ_ONCE(span->seen[i]);
		slot.span->pages[slot.index] = span->pages[i];
	}
}

/* A table that is filling fast leaps ahead, and is cut back to size when that stops. */
u32 wsp_table_fit(const struct wsp_table *table, u64 fresh, u64 resident, u64 wss)
{
	u64 size = table->nr_spans, taken = READ_ONCE(table->taken), fit;
	bool filling = fresh > taken / 8;

	fit = min(filling ? 4 * taken : taken / 3 * 4, MAX_RECORDS_PER_FRAME * resident);
	fit = max(fit / WSP_TABLE_SPAN + 1, min(wss / 3 * 4 / WSP_TABLE_SPAN + 1, size));
	if (fit * 8 > size * 9 || fit * 2 < size || (!fresh && fit * 6 < size * 5))
		return wsp_u32(fit);
	return size;
}
