// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: wsoccupy PID MIB
 *
 * Has a process that sleeps in a system call loop over so much new memory, prints
 * a line, and at the end of standard input puts the process back as it was.  That
 * gives a test machine's init a working set, which it has no other way to get.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/user.h>
#include <sys/wait.h>

#define SYSCALL_OPCODE	0x050f
#define SYSCALL_BYTES	2

/* Touches each page from %rdi up to %rsi, for ever. */
static const union {
	unsigned char bytes[24];
	long words[3];
} loop = { {
	0x48, 0x89, 0xf8,			/* 1: mov %rdi, %rax */
	0xfe, 0x00,				/* 2: incb (%rax) */
	0x48, 0x05, 0x00, 0x10, 0x00, 0x00,	/* add $4096, %rax */
	0x48, 0x39, 0xf0,			/* cmp %rsi, %rax */
	0x72, 0xf3,				/* jb 2b */
	0xeb, 0xee,				/* jmp 1b */
} };

static pid_t pid;
static struct user_regs_struct asleep;

static void request(enum __ptrace_request what, unsigned long address, unsigned long data)
{
	if (ptrace(what, pid, address, data))
		err(EXIT_FAILURE, "cannot control process %d", pid);
}

/* A signal that comes first is delivered, and the trap that we asked for follows. */
static void await_trap(enum __ptrace_request resume)
{
	int status;

	while (waitpid(pid, &status, __WALL) == pid && WSTOPSIG(status) != SIGTRAP)
		request(resume, 0, WSTOPSIG(status));
}

static void seize(void)
{
	request(PTRACE_SEIZE, 0, 0);
	request(PTRACE_INTERRUPT, 0, 0);
	await_trap(PTRACE_CONT);
}

static void release(struct user_regs_struct *regs)
{
	request(PTRACE_SETREGS, 0, (unsigned long)regs);
	request(PTRACE_DETACH, 0, 0);
}

/* mmap() or munmap(), by the instruction that it was asleep in. */
static unsigned long call(long number, unsigned long address, size_t bytes)
{
	struct user_regs_struct regs = asleep;

	regs.rip -= SYSCALL_BYTES;
	regs.orig_rax = -1;
	regs.rax = number;
	regs.rdi = address;
	regs.rsi = bytes;
	regs.rdx = PROT_READ | PROT_WRITE | PROT_EXEC;
	regs.r10 = MAP_PRIVATE | MAP_ANONYMOUS;
	regs.r8 = -1;
	regs.r9 = 0;
	request(PTRACE_SETREGS, 0, (unsigned long)&regs);
	request(PTRACE_SINGLESTEP, 0, 0);
	await_trap(PTRACE_SINGLESTEP);
	request(PTRACE_GETREGS, 0, (unsigned long)&regs);
	return regs.rax;
}

int main(int argc, char **argv)
{
	size_t bytes = argc == 3 ? strtoul(argv[2], NULL, 10) << 20 : 0;
	struct user_regs_struct busy;

	if (!bytes)
		errx(EXIT_FAILURE, "usage: wsoccupy PID MIB");
	pid = atoi(argv[1]);
	signal(SIGPIPE, SIG_IGN);
	seize();
	request(PTRACE_GETREGS, 0, (unsigned long)&asleep);
	if ((ptrace(PTRACE_PEEKTEXT, pid, asleep.rip - SYSCALL_BYTES, 0) & 0xffff) !=
	    SYSCALL_OPCODE)
		errx(EXIT_FAILURE, "process %d is not in a system call", pid);

	busy = asleep;
	busy.orig_rax = -1;
	busy.rip = call(SYS_mmap, 0, bytes);
	if ((long)busy.rip < 0) {
		release(&asleep);
		errx(EXIT_FAILURE, "process %d cannot map the memory", pid);
	}
	busy.rdi = busy.rip + PAGE_SIZE;
	busy.rsi = busy.rip + bytes;
	for (size_t i = 0; i < sizeof(loop) / sizeof(long); i++)
		request(PTRACE_POKETEXT, busy.rip + i * sizeof(long), loop.words[i]);
	release(&busy);

	puts("occupied");
	fflush(stdout);
	while (getchar() != EOF)
		;

	seize();
	call(SYS_munmap, busy.rip, bytes);
	release(&asleep);
	return 0;
}
