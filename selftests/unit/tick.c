// SPDX-License-Identifier: GPL-2.0
/* Turns between teams, under a host that carries out every verdict at once. */
#include "../../module/policy/control/tick.h"
#include "tap.h"

#define TICK_MS	20
#define FORKS	4
#define NEED	15000

/* Returns the percent of the time that a lone process runs, beside FORKS others of a @team. */
static u32 lone_pct(struct wsp_team *team)
{
	const struct wsp_tick tick = {
		.allocator = { WSP_PFF, 20000, 64, 10, 100, team },
		.load_control = true, .max_suspend_ms = 60000, .cpus = 1, .available = 20000,
		.elapsed_ms = TICK_MS, .refaults = 100, .stall_ns = TICK_MS * WSP_NS_PER_MS,
	};
	struct wsp_process processes[1 + FORKS], *p;
	struct wsp_control control = {};
	u32 ran = 0, ticks;

	for (int i = 0; i <= FORKS; i++)
		processes[i] = (struct wsp_process){
			.next = i < FORKS ? &processes[i + 1] : NULL,
			.claim = { .team = i ? team : NULL, .priority = 100, .resident = NEED },
			.job = { .need = NEED, .active = true },
		};
	for (ticks = 0; ticks < 30000; ticks++) {
		wsp_tick(&control, &tick, processes);
		for (p = processes; p; p = p->next)
			if (p->job.run != (p->job.state == WSP_RUNNING))
				wsp_job_enter(&control.load, &p->job,
					      p->job.run ? WSP_RUNNING : WSP_SUSPENDED);
		ran += processes[0].job.run;
	}
	return ran * 100 / ticks;
}

static void a_team_gains_no_time_by_forking(void)
{
	u32 alone = lone_pct(NULL), even = lone_pct(&(struct wsp_team){ .claim.priority = 100 });
	u32 outranked = lone_pct(&(struct wsp_team){ .claim.priority = 300 });

	expect(alone >= 18 && alone <= 22);
	expect(even >= 47 && even <= 53);
	expect(outranked >= 22 && outranked <= 28);
}

int main(void)
{
	tap_run(a_team_gains_no_time_by_forking);
	return tap_done();
}
