// SPDX-License-Identifier: GPL-2.0
/*
 * wsask: a client for a redis and its twin, which asks them in turn and times
 * each. In C, so that turns can be short and the time is the servers'.
 */
#include <err.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "now.h"
#include "parse.h"

#define BATCH		500
#define MAX_LINE	64

/**
 * struct server - one of the two
 * @fd: the connection
 * @served: requests answered
 * @spent_ns: the time that they took
 */
struct server {
	int fd;
	uint64_t served, spent_ns;
};

static struct server connect_to(const char *port)
{
	struct sockaddr_in address = {
		.sin_family = AF_INET,
		.sin_port = htons(parse_count(port)),
		.sin_addr.s_addr = htonl(INADDR_LOOPBACK),
	};
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	if (fd < 0 || connect(fd, (struct sockaddr *)&address, sizeof(address)))
		err(EXIT_FAILURE, "cannot connect to port %s", port);
	return (struct server) { .fd = fd };
}

/* DEBUG POPULATE starts the value of key:N with value:N. */
static void ask(struct server *s, uint64_t keys)
{
	static char requests[BATCH * MAX_LINE], expected[BATCH * MAX_LINE], got[BATCH * MAX_LINE];
	ssize_t out = 0, in = 0;
	uint64_t start;

	for (int i = 0; i < BATCH; i++) {
		unsigned int key = s->served++ % keys;
		int length = snprintf(NULL, 0, "value:%u", key);

		out += sprintf(requests + out, "GETRANGE key:%u 0 %d\r\n", key, length - 1);
		in += sprintf(expected + in, "$%d\r\nvalue:%u\r\n", length, key);
	}

	start = now_ns();
	if (write(s->fd, requests, out) != out || recv(s->fd, got, in, MSG_WAITALL) != in)
		errx(EXIT_FAILURE, "redis does not answer");
	s->spent_ns += now_ns() - start;
	if (memcmp(got, expected, in))
		errx(EXIT_FAILURE, "redis gave a WRONG RESULT");
}

int main(int argc, char **argv)
{
	struct server job, twin;
	uint64_t keys, turns, end;

	if (argc != 6)
		errx(EXIT_USAGE, "usage: wsask TIME KEYS TURNS_FOR_EACH_OF_THE_TWIN PORT TWIN_PORT");
	end = now_ns() + parse_ns(argv[1]);
	keys = parse_count(argv[2]);
	turns = parse_count(argv[3]);
	if (!keys)
		errx(EXIT_USAGE, "KEYS must be at least 1");
	job = connect_to(argv[4]);
	twin = connect_to(argv[5]);

	while (now_ns() < end) {
		for (uint64_t i = 0; i < turns; i++)
			ask(&job, keys);
		ask(&twin, keys);
	}
	printf("%lu %lu %lu %lu\n", job.served, job.spent_ns / 1000, twin.served,
	       twin.spent_ns / 1000);
	return EXIT_SUCCESS;
}
