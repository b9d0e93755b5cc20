# SPDX-License-Identifier: GPL-2.0
#
# How figures and targets are written.

# Every figure that tables show, in the order of their columns.
def labels: {
	pages_read: "pages read",
	pages_written: "pages written",
	major_faults: "major faults",
	time_ms: "time (ms)",
	p99_us: "p99 stall (us)",
	module_cpu_ms: "module CPU (ms)",
	our_choice_pct: "evicted by us (%)",
	total_per_s: "work/s in all",
	pace: "speed against a twin",
	slowest_per_s: "work/s of the slowest",
	fairness: "slowest / fastest",
	sleeper_faults: "sleeper's faults",
	resume_ms: "to full speed (ms)",
	onset_ms: "reported after (ms)",
	suspensions: "suspensions",
	error_pct: "error (%)",
	sweep_us: "sweep (us)",
	sparse_cost: "sweep with the mapping / without",
	miss_error: "miss ratio error",
	returned_pct: "cold memory freed (%)",
	unmapped_pct: "cold memory unmapped (%)"
};

def label_of: (labels + {module_cpu_pct: "module CPU (%)"})[.] // .;

def commas: if length > 3 then (.[:-3] | commas) + "," + .[-3:] else . end;

def number:
	if . == null then "-"
	elif . < 0 then "-" + (-. | number)
	elif . >= 100 then round | tostring | commas
	elif . >= 10 then . * 10 | round / 10 | tostring
	elif . >= 2 then . * 100 | round / 100 | tostring
	else . * 1000 | round / 1000 | tostring end;

def is_ratio: .form | IN("fewer", "more", "within");

def goal:
	(.goal | number) as $n
	| {fewer: "\($n)x less", more: "at least \($n)x", within: "at most \($n)x",
	   excess: "at most +\($n)", min: "at least \($n)", max: "at most \($n)"}[.form];

def measured:
	if .measured == null then "-" else
		(if .bound | not then "" elif .form == "within" then "<" else ">" end)
		+ (.measured | number)
		+ (if is_ratio then "x" else "" end)
		+ (if .same_boot then "" else "*" end)
	end;

def subject: if .best_of then "best of \(.best_of | join(", "))" else .case end;

# The peers in a row of targets, unless they are the usual ones.
def versus:
	map(.peer | values) - ["lru", "mglru", "mglru-ttl"] | unique
	| if . == [] then "" else " (vs \(join(", ")))" end;

# The columns of the target table and the chart: one for each kernel and setting.
def column: "\(.kernel) \(.settings)";

# The targets, as one array for each row, in their first order.
def target_rows:
	reduce .targets[] as $t ({};
		.[$t | [subject, .contender, .figure, .form, .goal] | tojson] += [$t])
	| [.[]];
