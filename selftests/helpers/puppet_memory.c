// SPDX-License-Identifier: GPL-2.0
/* Commands that look at the puppet's memory or change how it is mapped. */
#include <fcntl.h>
#include <linux/io_uring.h>
#include <linux/mempolicy.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "puppet.h"

#define PAGEMAP_PRESENT (1ULL << 63)
#define CHUNK_PAGES 512
#define LAST_WORD (PAGE_BYTES / sizeof(uint64_t) - 1)
#define CHURN_BYTES (256UL << 10)

/* Private memory beside the main one, for pages to be given up with MADV_FREE. */
static struct region heap;

/* What each of its pages last held at both ends, or 0, and whether it has been given up. */
static struct heap_page {
	uint64_t stamp;
	bool freed;
} *heap_pages;

/* The part of @r that the arguments FROM and SIZE name. */
static struct iovec part_of(const struct region *r, char **args)
{
	uint64_t from = arg_pages(args[0], r->pages);
	uint64_t pages = arg_pages(args[1], r->pages);

	if (from + pages > r->pages)
		errx(EXIT_USAGE, "%s from %s is outside the memory", args[1], args[0]);
	return (struct iovec) { region_page(r, from), pages * r->stride * PAGE_BYTES };
}

static struct iovec part(char **args)
{
	return part_of(&memory, args);
}

static long do_verify(char **args)
{
	region_verify(&memory);
	return 0;
}

static long do_halves(char **args)
{
	for (uint32_t page = 0; page < memory.pages / 2; page++) {
		region_touch(&memory, page, false);
		region_touch(&memory, memory.pages / 2 + page, false);
	}
	return 0;
}

static long do_address(char **args)
{
	return (long)memory.base;
}

static long do_mapped(char **args)
{
	int fd = must(open("/proc/self/pagemap", O_RDONLY));
	struct iovec p = part(args);
	uint64_t entries[CHUNK_PAGES];
	long bytes = 0;

	must(lseek(fd, (uintptr_t)p.iov_base / PAGE_BYTES * sizeof(*entries), SEEK_SET));
	for (size_t i = 0; i < p.iov_len / PAGE_BYTES; i++) {
		if (i % CHUNK_PAGES == 0)
			must(read(fd, entries, sizeof(entries)));
		if (entries[i % CHUNK_PAGES] & PAGEMAP_PRESENT)
			bytes += PAGE_BYTES;
	}
	close(fd);
	return bytes;
}

static long do_incore(char **args)
{
	struct iovec p = part(args);
	unsigned char present[p.iov_len / PAGE_BYTES + 1];
	long bytes = 0;

	must(mincore(p.iov_base, p.iov_len, present));
	for (size_t i = 0; i < p.iov_len / PAGE_BYTES; i++)
		bytes += (present[i] & 1) * PAGE_BYTES;
	return bytes;
}

static long do_mlock(char **args)
{
	struct iovec p = part(args);

	return must(mlock(p.iov_base, p.iov_len));
}

static long do_pin(char **args)
{
	struct io_uring_params params = {};
	int ring = syscall(SYS_io_uring_setup, 1, &params);
	struct iovec p = part(args);

	if (ring < 0)
		return -1;
	return must(syscall(SYS_io_uring_register, ring, IORING_REGISTER_BUFFERS, &p, 1));
}

static long do_splice(char **args)
{
	struct iovec p = part(args);
	int ends[2];

	must(pipe(ends));
	must(fcntl(ends[1], F_SETPIPE_SZ, (int)p.iov_len));
	return must(vmsplice(ends[1], &p, 1, 0));
}

static long do_split(char **args)
{
	uint64_t step = arg_pages(args[0], memory.pages) ?: 1;

	for (uint64_t page = 0; page < memory.pages; page += step)
		must(madvise(region_page(&memory, page), PAGE_BYTES, MADV_DONTDUMP));
	return 0;
}

static long do_join(char **args)
{
	return must(madvise(memory.base, memory.pages * memory.stride * PAGE_BYTES, MADV_DODUMP));
}

static long do_interleave(char **args)
{
	unsigned long nodes = ~0UL;

	return must(syscall(SYS_set_mempolicy, MPOL_INTERLEAVE, &nodes, 8 * sizeof(nodes)));
}

static long do_move(char **args)
{
	size_t bytes = memory.pages * memory.stride * PAGE_BYTES;

	memory.base = (char *)must(mremap(memory.base, bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED,
					  region_reserve(bytes)));
	return (long)memory.base;
}

static long do_discard(char **args)
{
	struct iovec p = part(args);

	must(munmap(p.iov_base, p.iov_len));
	must(mmap(p.iov_base, p.iov_len, PROT_READ | PROT_WRITE,
		  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));
	return 0;
}

static long do_reserve(char **args)
{
	size_t bytes = arg_pages(args[0], 0) * PAGE_BYTES;

	must(mmap(NULL, bytes, PROT_READ | PROT_WRITE,
		  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
	return 0;
}

static void dirty_pages(char *start, size_t bytes)
{
	for (size_t offset = 0; offset < bytes; offset += PAGE_BYTES)
		start[offset] = 1;
}

static long do_churn(char **args)
{
	for (uint64_t rounds = arg_count(args[0]); rounds; rounds--) {
		char *block = (char *)must(mmap(NULL, CHURN_BYTES, PROT_READ | PROT_WRITE,
						MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));

		dirty_pages(block, CHURN_BYTES);
		dirty_pages((char *)must(sbrk(CHURN_BYTES)), CHURN_BYTES);
		do_move(NULL);
		must(munmap(block, CHURN_BYTES));
		must(sbrk(-CHURN_BYTES));
	}
	return (long)memory.base;
}

static long do_heap(char **args)
{
	heap = (struct region) { .huge = memory.huge, .pages = arg_pages(args[0], 0) };
	region_map(&heap);
	free(heap_pages);
	heap_pages = calloc(heap.pages, sizeof(*heap_pages));
	if (!heap_pages)
		err(EXIT_FAILURE, "cannot make a heap");
	return (long)heap.base;
}

static struct heap_page *heap_page(const void *address)
{
	return &heap_pages[((const char *)address - heap.base) / PAGE_BYTES];
}

/* A freed page may turn to zeroes at any moment until it is written, but never back. */
static bool still_holds(uint64_t *words, bool written)
{
	const struct heap_page *page = heap_page(words);
	uint64_t first = __atomic_load_n(&words[0], __ATOMIC_SEQ_CST);
	uint64_t last = __atomic_load_n(&words[LAST_WORD], __ATOMIC_SEQ_CST);

	if (first == page->stamp && last == page->stamp)
		return page->stamp;
	if (!page->freed || last || (first && (written || first != page->stamp)))
		errx(EXIT_DAMAGED, "DAMAGED %s page at %p: %#lx and %#lx, not %#lx",
		     page->freed ? "freed" : "heap", words, first, last, page->stamp);
	return false;
}

static long heap_use(struct iovec p)
{
	static uint64_t stamps;
	long kept = 0;

	for (size_t offset = 0; offset < p.iov_len; offset += PAGE_BYTES) {
		uint64_t *words = p.iov_base + offset;

		/* The first write takes the page back, as it then is. */
		__atomic_store_n(&words[1], ++stamps, __ATOMIC_SEQ_CST);
		kept += still_holds(words, true) * PAGE_BYTES;
		words[0] = stamps;
		words[LAST_WORD] = stamps;
		*heap_page(words) = (struct heap_page) { .stamp = stamps };
	}
	return kept;
}

static long heap_kept(struct iovec p)
{
	long kept = 0;

	for (size_t offset = 0; offset < p.iov_len; offset += PAGE_BYTES)
		kept += still_holds(p.iov_base + offset, false) * PAGE_BYTES;
	return kept;
}

static long heap_free(struct iovec p)
{
	for (size_t offset = 0; offset < p.iov_len; offset += PAGE_BYTES)
		heap_page(p.iov_base + offset)->freed = true;
	return must(madvise(p.iov_base, p.iov_len, MADV_FREE));
}

static long do_use(char **args)
{
	return heap_use(part_of(&heap, args));
}

static long do_free(char **args)
{
	return heap_free(part_of(&heap, args));
}

static long do_kept(char **args)
{
	return heap_kept(part_of(&heap, args));
}

static long do_recycle(char **args)
{
	uint64_t step = arg_pages(args[0], heap.pages);
	static uint64_t next;

	if (!step || step > heap.pages)
		errx(EXIT_USAGE, "the heap has no room for %s", args[0]);
	for (uint64_t rounds = arg_count(args[1]); rounds; rounds--) {
		struct iovec p = { region_page(&heap, next++ % (heap.pages / step) * step),
				   step * PAGE_BYTES };

		heap_use(p);
		heap_kept(p);
		heap_free(p);
	}
	return 0;
}

const struct command memory_commands[] = {
	{ "verify", 0, do_verify, ": check every page" },
	{ "halves", 0, do_halves, ": the same, taking one from each half in turn" },
	{ "address", 0, do_address, ": give the memory's address" },
	{ "mapped", 2, do_mapped, "FROM SIZE: give the bytes present in the page tables" },
	{ "incore", 2, do_incore, "FROM SIZE: give the bytes in memory, mapped or not" },
	{ "mlock", 2, do_mlock, "FROM SIZE: lock pages" },
	{ "pin", 2, do_pin, "FROM SIZE: pin pages for I/O; -1 if io_uring is off" },
	{ "splice", 2, do_splice, "FROM SIZE: leave pages in a pipe that nobody reads" },
	{ "split", 1, do_split, "STEP: give one page in each STEP a mapping of its own" },
	{ "join", 0, do_join, ": undo that; huge pages stay mapped by small entries" },
	{ "interleave", 0, do_interleave, ": take new pages from each NUMA node in turn" },
	{ "move", 0, do_move, ": move the memory with mremap(), and give its address" },
	{ "discard", 2, do_discard, "FROM SIZE: replace a part with an untouched mapping" },
	{ "reserve", 1, do_reserve, "SIZE: add a mapping that is never touched" },
	{ "churn", 1, do_churn, "ROUNDS: mmap(), brk(), move, and undo the first two" },
	{ "heap", 1, do_heap, "SIZE: map private memory for the next four, and give its address" },
	{ "use", 2, do_use,
	  "FROM SIZE: check and write heap pages, and give the bytes found kept" },
	{ "free", 2, do_free, "FROM SIZE: give heap pages up with MADV_FREE" },
	{ "kept", 2, do_kept, "FROM SIZE: check heap pages, and give the bytes that are not zero" },
	{ "recycle", 2, do_recycle, "SIZE ROUNDS: use, check and free the heap's next SIZE" },
	{}
};
