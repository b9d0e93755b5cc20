// SPDX-License-Identifier: GPL-2.0
/* Draws line charts whose axes begin at zero, in the colour of the text around them. */
#include <errno.h>
#include <math.h>

#include "plot.h"
#include "text.h"
#include "units.h"

#define WIDTH		(PLOT_LEFT + PLOT_WIDTH + 30)
/* A chart that stands alone is taller, and has room above for its title. */
#define ALONE_HEIGHT	380
#define TITLE_HEIGHT	40
#define LINE_HEIGHT	20
#define LEGEND_COLUMNS	4

#define MAX_X_TICKS	8
#define Y_TICK_SPACE	40
#define MAX_DOTS	30

#define FAINT		"stroke='#888' stroke-opacity='.4'"

/* Okabe and Ito's colours, which most colour-blind readers can tell apart. */
static const char *const colours[] = {
	"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "currentColor",
};

/* Lines often coincide, and a dashed one lets the other show. */
static const char *const dashes[] = { "none", "7 6", "1 5" };

/* The plotting area of one chart, and the values at its far edges. */
struct frame {
	int height;
	double x_max, y_max;
};

void plot_series(struct plot *plot, const char *format, ...)
{
	plot->series = grown(plot->series, plot->nr, sizeof(*plot->series));
	plot->series[plot->nr++] = (struct plot_series){ .name = FORMATTED(format) };
}

void plot_point(struct plot *plot, double x, double y, bool marked)
{
	struct plot_series *series = &plot->series[plot->nr - 1];

	series->points = grown(series->points, series->nr, sizeof(*series->points));
	series->points[series->nr++] = (struct plot_point){ x, y, marked };
}

/* The least round step that covers @most in @ticks or fewer. */
static double tick_step(enum axis axis, double most, int ticks)
{
	double step = 1;

	if (axis == AXIS_TIME && most > 120e3 * 2)
		step = most > 7200e3 * 2 ? 3600e3 : 60e3;
	for (int i = 0; step * ticks < most; i++)
		step *= axis != AXIS_SIZE && i % 3 == 1 ? 2.5 : 2;
	return step;
}

static struct label tick_label(enum axis axis, double value, double most)
{
	struct label label;

	if (value && axis == AXIS_TIME)
		return time_label(fmin(value, 0x1p63));
	if (axis == AXIS_SIZE)
		return size_label(fmin(value, 0x1p63));
	if (value && most >= 1e6)
		snprintf(label.text, sizeof(label.text), "%gM", value / 1e6);
	else if (value && most >= 1e4)
		snprintf(label.text, sizeof(label.text), "%gk", value / 1e3);
	else
		snprintf(label.text, sizeof(label.text), "%g", value);
	return label;
}

static double across(const struct frame *f, double x)
{
	return PLOT_LEFT + PLOT_WIDTH * (x / f->x_max);
}

static double down(const struct frame *f, double y)
{
	return PLOT_TOP + f->height * (1 - y / f->y_max);
}

static void label(FILE *out, double x, double y, const char *anchor, const char *text)
{
	fprintf(out, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, text);
}

static void open_svg(FILE *out, const char *title, int top, int bottom)
{
	fprintf(out, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'", WIDTH,
		bottom - top);
	fprintf(out, " viewBox='0 %d %d %d' role='img' aria-label='%s'", top, WIDTH, bottom - top,
		title);
	fputs(" font-family='sans-serif' font-size='12' fill='currentColor'>\n", out);
}

static void draw_x_axis(FILE *out, const struct frame *f, enum axis axis)
{
	double step = tick_step(axis, f->x_max, MAX_X_TICKS), bottom = PLOT_TOP + f->height;

	for (int i = 0; i * step <= f->x_max; i++) {
		fprintf(out, "<path d='M%.1f %.0fv5' " FAINT "/>", across(f, i * step), bottom);
		label(out, across(f, i * step), bottom + LINE_HEIGHT, "middle",
		      tick_label(axis, i * step, f->x_max).text);
	}
}

static void draw_level(FILE *out, double y, const char *text)
{
	fprintf(out, "<path d='M%d %.1fh%d' " FAINT "/>", PLOT_LEFT - 4, y, PLOT_WIDTH + 4);
	label(out, PLOT_LEFT - 8, y + 4, "end", text);
}

void plot_open(FILE *out, const char *title, enum axis x_axis, double x_max)
{
	open_svg(out, title, 0, PLOT_TOP + PLOT_HEIGHT + LINE_HEIGHT + 6);
	draw_x_axis(out, &(struct frame){ PLOT_HEIGHT, x_max, 1 }, x_axis);
}

void plot_level(FILE *out, double y, const char *text)
{
	draw_level(out, PLOT_TOP + PLOT_HEIGHT * (1 - y), text);
}

static void ring(FILE *out, double x, double y)
{
	fprintf(out, "<circle cx='%.1f' cy='%.1f' r='7' fill='none' stroke='#c00' %s/>\n", x, y,
		"stroke-width='2'");
}

/* The place of an entry in the legend, which lies below the axis and its label. */
static struct plot_point legend(const struct plot *plot, const struct frame *f, size_t index)
{
	return (struct plot_point){
		.x = PLOT_LEFT + index % LEGEND_COLUMNS * PLOT_WIDTH / LEGEND_COLUMNS,
		.y = down(f, 0) + LINE_HEIGHT * (2 + !!plot->x_label + index / LEGEND_COLUMNS),
	};
}

/* Returns whether any point has a ring. */
static bool draw_series(FILE *out, const struct plot *plot, const struct frame *f, size_t index)
{
	const char *colour = colours[index % ARRAY_SIZE(colours)];
	const struct plot_series *series = &plot->series[index];
	const struct plot_point *p, *end = series->points + series->nr;
	struct plot_point key = legend(plot, f, index);
	bool marked = false;

	label(out, key.x + 36, key.y + 4, "start", series->name);
	fprintf(out, "<path class=\"line\" fill='none' stroke='%s' stroke-dasharray='%s'", colour,
		dashes[index % ARRAY_SIZE(dashes)]);
	fputs(" stroke-width='2' stroke-linecap='round' stroke-linejoin='round'", out);
	fprintf(out, " d='M%.0f %.0fh28", key.x, key.y);
	for (p = series->points; p < end; p++)
		if (!isnan(p->y))
			fprintf(out, p == series->points || isnan(p[-1].y) ? "M%.1f %.1fh0" :
				plot->steps ? "H%.1fV%.1f" : "L%.1f %.1f",
				across(f, p->x), down(f, p->y));
	fputs("'/>\n", out);

	for (p = series->points; p < end; p++) {
		if (series->nr <= MAX_DOTS && !isnan(p->y))
			fprintf(out, "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>\n",
				across(f, p->x), down(f, p->y), colour);
		if (p->marked)
			ring(out, across(f, p->x), down(f, p->y));
		marked |= p->marked;
	}
	return marked;
}

static void draw_surround(FILE *out, const struct plot *plot, const struct frame *f)
{
	fprintf(out, "<title>%s</title>\n<rect y='%d' width='100%%' height='100%%' fill='#fff'/>\n",
		plot->title, -TITLE_HEIGHT);
	label(out, across(f, f->x_max / 2), down(f, 0) + 2 * LINE_HEIGHT, "middle", plot->x_label);
	fputs("<g transform='rotate(-90)'>", out);
	label(out, -down(f, f->y_max / 2), PLOT_LEFT / 2.5, "middle", plot->y_label);
	fputs("</g>\n<g font-size='16' font-weight='bold'>", out);
	label(out, PLOT_LEFT, -TITLE_HEIGHT / 4.0, "start", plot->title);
	fputs("</g>\n", out);
}

static void draw(FILE *out, const struct plot *plot, bool alone)
{
	struct frame f = { alone ? ALONE_HEIGHT : PLOT_HEIGHT, 1, 1 };
	struct plot_point last;
	bool marked = false;
	double step;

	for (size_t i = 0; i < plot->nr; i++) {
		for (size_t j = 0; j < plot->series[i].nr; j++) {
			f.x_max = fmax(f.x_max, plot->series[i].points[j].x);
			f.y_max = fmax(f.y_max, plot->series[i].points[j].y);
		}
	}
	step = tick_step(plot->y_axis, f.y_max, f.height / Y_TICK_SPACE);
	f.y_max = ceil(f.y_max / step) * step;
	last = legend(plot, &f, plot->nr);

	open_svg(out, plot->title, alone ? -TITLE_HEIGHT : 0, last.y + LINE_HEIGHT);
	if (alone)
		draw_surround(out, plot, &f);
	draw_x_axis(out, &f, plot->x_axis);
	for (int i = 0; i * step <= f.y_max; i++)
		draw_level(out, down(&f, i * step),
			   tick_label(plot->y_axis, i * step, f.y_max).text);
	for (size_t i = 0; i < plot->nr; i++)
		marked |= draw_series(out, plot, &f, i);
	if (marked) {
		ring(out, last.x + 14, last.y);
		label(out, last.x + 36, last.y + 4, "start", plot->mark_label);
	}
	fputs("</svg>\n", out);
}

static void plot_free(struct plot *plot)
{
	for (size_t i = 0; i < plot->nr; i++) {
		free(plot->series[i].name);
		free(plot->series[i].points);
	}
	free(plot->series);
}

void plot_embed(struct plot *plot, FILE *out)
{
	draw(out, plot, false);
	plot_free(plot);
}

bool plot_finish(struct plot *plot, const char *path)
{
	FILE *out = !path ? NULL : strcmp(path, "-") ? fopen(path, "w") : stdout;

	if (out)
		draw(out, plot, true);
	if (path && out != stdout && (!out || fclose(out)))
		fail("%s: %s", quoted(path), strerror(errno));
	plot_free(plot);
	return !failure();
}
