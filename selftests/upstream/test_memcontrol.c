// SPDX-License-Identifier: GPL-2.0
/* The kernel's test_memcontrol, able to run only the test that an argument names. */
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
