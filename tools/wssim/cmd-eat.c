// SPDX-License-Identifier: GPL-2.0
/* wssim eat: effective access time from a fault rate, and the other way round. */
#include "options.h"

static bool check(struct options *o)
{
	return o->fault_ns > o->hit_ns || fail("--fault-time must be longer than --hit-time");
}

static bool run(struct options *o, struct report *report)
{
	double eat = access_ns(o, o->fault_rate, 0);

	report_row(report);
	report_real(report, "fault_rate", "%.9g", o->fault_rate);
	report_real(report, "eat_ns", "%.1f", eat);
	report_real(report, "slowdown_pct", "%.6g", (eat / o->hit_ns - 1) * 100);
	report_real(report, "acceptable_pct", "%.6g", o->slowdown * 100);
	report_real(report, "max_fault_rate", "%.4g",
		    min(o->slowdown * o->hit_ns / (o->fault_ns - o->hit_ns), 1.0));
	return true;
}

const struct command eat_command = {
	.name = "eat",
	.bit = EAT,
	.summary = "Work out effective access time from a fault rate",
	.about = "Give the effective access time at a fault rate, and the highest fault rate\n"
		"that keeps the slowdown acceptable.",
	.examples =
		"  wssim eat --hit-time 200ns --fault-time 8ms --fault-rate 0.001",
	.check = check,
	.run = run,
};
