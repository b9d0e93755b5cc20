// SPDX-License-Identifier: GPL-2.0
/* Commands that look at the puppet's memory or change how it is mapped. */
#include <fcntl.h>
#include <linux/io_uring.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include "puppet.h"

#define PAGEMAP_PRESENT (1ULL << 63)
#define CHUNK_PAGES 512
#define CHURN_BYTES (256UL << 10)

/* The part of the memory that the arguments FROM and SIZE name. */
static struct iovec part(char **args)
{
	uint64_t from = parse_pages(args[0], memory.pages);
	uint64_t pages = parse_pages(args[1], memory.pages);

	if (from + pages > memory.pages)
		errx(EXIT_USAGE, "%s from %s is outside the memory", args[1], args[0]);
	return (struct iovec) { region_page(&memory, from), pages * memory.stride * PAGE_BYTES };
}

static long do_verify(char **args)
{
	region_verify(&memory);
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
	uint64_t step = parse_pages(args[0], memory.pages) ?: 1;

	for (uint64_t page = 0; page < memory.pages; page += step)
		must(madvise(region_page(&memory, page), PAGE_BYTES, MADV_DONTDUMP));
	return 0;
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
	size_t bytes = parse_pages(args[0], 0) * PAGE_BYTES;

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
	for (uint64_t rounds = parse_count(args[0]); rounds; rounds--) {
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

const struct command memory_commands[] = {
	{ "verify", 0, do_verify, ": check every page" },
	{ "address", 0, do_address, ": give the memory's address" },
	{ "mapped", 2, do_mapped, "FROM SIZE: give the bytes present in the page tables" },
	{ "incore", 2, do_incore, "FROM SIZE: give the bytes in memory, mapped or not" },
	{ "mlock", 2, do_mlock, "FROM SIZE: lock pages" },
	{ "pin", 2, do_pin, "FROM SIZE: pin pages for I/O; -1 if io_uring is off" },
	{ "splice", 2, do_splice, "FROM SIZE: leave pages in a pipe that nobody reads" },
	{ "split", 1, do_split, "STEP: give one page in each STEP a mapping of its own" },
	{ "move", 0, do_move, ": move the memory with mremap(), and give its address" },
	{ "discard", 2, do_discard, "FROM SIZE: replace a part with an untouched mapping" },
	{ "reserve", 1, do_reserve, "SIZE: add a mapping that is never touched" },
	{ "churn", 1, do_churn, "ROUNDS: mmap(), brk(), move, and undo the first two" },
	{}
};
