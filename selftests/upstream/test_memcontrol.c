// SPDX-License-Identifier: GPL-2.0
/* The kernel's test_memcontrol, able to run only the test that an argument names. */
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

/* Its tests of protection give their readers six seconds, and then go on regardless. */
static unsigned int stretched_sleep(unsigned int seconds)
{
	return sleep(seconds * atoi(getenv("WSCLOCK_SLOW") ?: "1"));
}

#define sleep stretched_sleep
#define main upstream_main
#include <cgroup/test_memcontrol.c>
#undef main

static int not_chosen(const char *root)
{
	return KSFT_SKIP;
}

/* It wants to be killed for filling memory with zeros, which splitting a huge page frees. */
static int swap_max_peak_in_small_pages(const char *root)
{
	int result;

	prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
	result = test_memcg_swap_max_peak(root);
	prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0);
	return result;
}

int main(int argc, char **argv)
{
	for (size_t i = 0; i < ARRAY_SIZE(tests); i++) {
		if (tests[i].fn == test_memcg_swap_max_peak)
			tests[i].fn = swap_max_peak_in_small_pages;
		if (argc > 1 && strcmp(tests[i].name, argv[1]))
			tests[i].fn = not_chosen;
	}
	return upstream_main(argc, argv);
}
