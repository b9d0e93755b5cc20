// SPDX-License-Identifier: GPL-2.0
/* libCacheSim's oracleGeneral.  Each object counts as one page, whatever its size. */
#include <endian.h>
#include <inttypes.h>

#include "reader.h"

/* A record is little-endian: time (4 bytes), id (8), size (4), next use (8). */
#define RECORD_SIZE	24
#define ID_AT		4
#define NEXT_USE_AT	16

static u64 field(const char *record, size_t at)
{
	u64 value;

	memcpy(&value, record + at, sizeof(value));
	return le64toh(value);
}

/* The format has no magic number, but a next use is a place in the trace or "never". */
bool is_oracle(const struct head *head)
{
	for (size_t at = 0; at + RECORD_SIZE <= head->length; at += RECORD_SIZE) {
		s64 next = field(head->bytes + at, NEXT_USE_AT);

		if (next != INT64_MAX && (next < -1 || next > U32_MAX))
			return false;
	}
	return head->length >= RECORD_SIZE;
}

bool read_oracle(struct reader *r)
{
	char record[RECORD_SIZE];

	for (u64 nr = 1; !trace_full(r->trace); nr++) {
		size_t length = fread_unlocked(record, 1, sizeof(record), r->file);

		if (!length)
			break;
		if (length < sizeof(record))
			return fail("record %" PRIu64 " has %zu bytes of %d", nr, length,
				    RECORD_SIZE);
		if (!trace_add_page(r->trace, 0, field(record, ID_AT), false))
			return false;
	}
	return !failure();
}
