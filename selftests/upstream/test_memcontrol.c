// SPDX-License-Identifier: GPL-2.0
/* The kernel's test_memcontrol, able to run only the test that an argument names. */
#include <stdlib.h>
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

int main(int argc, char **argv)
{
	for (size_t i = 0; argc > 1 && i < ARRAY_SIZE(tests); i++)
		if (strcmp(tests[i].name, argv[1]))
			tests[i].fn = not_chosen;
	return upstream_main(argc, argv);
}
