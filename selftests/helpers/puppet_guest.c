// SPDX-License-Identifier: GPL-2.0
/* Commands that make the puppet the monitor of a KVM guest, whose memory is its own. */
#include <errno.h>
#include <fcntl.h>
#include <linux/kvm.h>
#include <pthread.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "puppet.h"

#ifdef __x86_64__

#define MEMORY_AT	0x1000000
#define MAX_PAGES	65536

/* What the guest has at address 0. */
static volatile struct firmware {
	char code[64];
	uint32_t pages, passes;
	/* What one byte of each page, clear of its stamps, should be. */
	uint8_t counts[MAX_PAGES];
} *firmware;

/*
 * Checks and raises the count of each of so many pages, for ever, and halts at a wrong one.
 * Where emulated CPUs share a thread, the pause ends this one's turn.  Without it, each flush
 * of the guest's TLB from the other CPU can wait for 100 ms.
 */
static const unsigned char program[] = {
	0x31, 0xc9,				/* 1: xor %ecx, %ecx */
	0xb8, 0x00, 0x04, 0x00, 0x01,		/* mov $MEMORY_AT + 1024, %eax */
	0x8a, 0x51, 0x48,			/* 2: mov counts(%ecx), %dl */
	0x38, 0x10,				/* cmp %dl, (%eax) */
	0x75, 0x1d,				/* jne 3f */
	0xfe, 0x00,				/* incb (%eax) */
	0xfe, 0x41, 0x48,			/* incb counts(%ecx) */
	0x05, 0x00, 0x10, 0x00, 0x00,		/* add $4096, %eax */
	0x41,					/* inc %ecx */
	0x3b, 0x0d, 0x40, 0x00, 0x00, 0x00,	/* cmp pages, %ecx */
	0x72, 0xe6,				/* jb 2b */
	0xff, 0x05, 0x44, 0x00, 0x00, 0x00,	/* incl passes */
	0xf3, 0x90,				/* pause */
	0xeb, 0xd5,				/* jmp 1b */
	0xf4,					/* 3: hlt */
};

static void add_slot(int vm, uint32_t slot, uint64_t at, volatile void *start, uint64_t bytes)
{
	struct kvm_userspace_memory_region region = {
		.slot = slot, .guest_phys_addr = at, .userspace_addr = (uintptr_t)start,
		.memory_size = (bytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES,
	};

	must(ioctl(vm, KVM_SET_USER_MEMORY_REGION, &region));
}

/* In protected mode, with flat segments and no paging. */
static int make_cpu(int vm)
{
	struct kvm_segment flat = {
		.limit = UINT32_MAX, .selector = 16, .type = 3,
		.present = 1, .db = 1, .s = 1, .g = 1,
	};
	int cpu = must(ioctl(vm, KVM_CREATE_VCPU, 0));
	struct kvm_regs regs = { .rflags = 2 };
	struct kvm_sregs special;

	must(ioctl(cpu, KVM_GET_SREGS, &special));
	special.ds = flat;
	special.es = flat;
	special.ss = flat;
	special.cs = flat;
	special.cs.selector = 8;
	special.cs.type = 11;
	special.cr0 |= 1;
	must(ioctl(cpu, KVM_SET_SREGS, &special));
	must(ioctl(cpu, KVM_SET_REGS, &regs));
	return cpu;
}

static void *run_cpu(void *vm)
{
	int cpu = make_cpu((intptr_t)vm);

	while (ioctl(cpu, KVM_RUN, 0))
		if (errno != EINTR)
			err(EXIT_FAILURE, "cannot run the guest");
	errx(EXIT_DAMAGED, "the guest has stopped: a page is DAMAGED");
}

static void boot(uint32_t pages)
{
	intptr_t vm = must(ioctl(must(open("/dev/kvm", O_RDWR)), KVM_CREATE_VM, 0));
	pthread_t thread;

	firmware = (void *)must(mmap(NULL, sizeof(*firmware), PROT_READ | PROT_WRITE,
				     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
	memcpy((void *)firmware->code, program, sizeof(program));
	firmware->pages = pages;
	add_slot(vm, 0, 0, firmware, sizeof(*firmware));
	add_slot(vm, 1, MEMORY_AT, memory.base, memory.pages * PAGE_BYTES);
	if (pthread_create(&thread, NULL, run_cpu, (void *)vm))
		errx(EXIT_FAILURE, "cannot start a thread");
}

static long do_guest(char **args)
{
	uint32_t pages = arg_pages(args[0], memory.pages);

	if (memory.dense || pages > memory.pages || pages > MAX_PAGES)
		errx(EXIT_USAGE, "a guest needs sparse memory, and takes at most 256M of it");
	if (firmware)
		firmware->pages = pages;
	else
		boot(pages);
	return firmware->passes;
}

static long do_passes(char **args)
{
	return firmware ? firmware->passes : 0;
}

#endif

const struct command guest_commands[] = {
#ifdef __x86_64__
	{ "guest", 1, do_guest,
	  "SIZE: have a KVM guest loop over so much; give its passes so far" },
	{ "passes", 0, do_passes, ": give the guest's passes so far" },
#endif
	{}
};
