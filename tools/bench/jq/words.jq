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
	pace: "speed, as a share of its own",
	slowest_per_s: "work/s of the slowest",
	fairness: "slowest / fastest",
	sleeper_faults: "sleeper's faults",
	resume_ms: "to full speed (ms)",
	onset_ms: "reported after (ms)",
	suspensions: "suspensions",
	reread_pct: "database read again (%)",
	read_ns: "one read (ns)",
	fork_us: "one fork and exit (us)",
	busy_pct: "CPU used (%)",
	error_pct: "error (%)",
	sweep_us: "sweep (us)",
	sparse_cost: "sweep with the mapping / without",
	miss_error: "miss ratio error",
	advice_mib: "advice (MiB)",
	advice_spread_pct: "spread of three answers (%)",
	advised_slowdown_pct: "slowdown at the advice (%)",
	below_slowdown_pct: "slowdown at four fifths of it (%)",
	small_mib: "advice for small pages (MiB)",
	small_slowdown_pct: "slowdown at that, under adaptive (%)",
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

def brief: if . < 10 then . * 100 | round / 100 else . end | number;

def is_ratio: .form | IN("fewer", "more", "within");

def goal:
	(.goal | number) as $n
	| {fewer: "\($n)x less", more: "at least \($n)x", within: "at most \($n)x",
	   excess: "at most +\($n)", min: "at least \($n)", max: "at most \($n)"}[.form];

# Half the range, beside a median.
def spread($median; $min; $max):
	if $median > 0 then ($max - $min) / $median * 50 | round else 0 end
	| if . > 0 then " ±\(.)%" else "" end;

def measured:
	if .measured == null then "-" else
		(if .bound | not then "" elif .form == "within" then "<" else ">" end)
		+ (.measured | number)
		+ (if is_ratio then "x" else "" end)
		+ (if .same_boot then "" else "*" end)
		+ spread(.measured; .range[0]; .range[1])
	end;

def possible:
	if is_ratio and .limit.measured and .limit.value > 0 and .limit.contender != .peer
	then " (limit \(.limit.measured | number)x)" else "" end;

def subject: if .best_of then "best of \(.best_of | join(", "))" else .case end;

# The peers in a row of targets, unless they are the usual ones.
def versus:
	map(.peer | values) - ["lru", "mglru", "mglru-ttl"] | unique
	| if . == [] then "" else " (vs \(join(", ")))" end;

# The columns of the target table and the chart: one for each kernel and setting.
def column: "\(.kernel) \(.settings)";

# An array for each row, in their first order.
def rows_by(key): reduce .[] as $item ({}; .[$item | key | tojson] += [$item]) | [.[]];

def target_rows: .targets | rows_by([subject, .contender, .figure, .form, .goal]);

# For each case with a headline, the gains of its main contender, one row of all
# figures and kernels.  The kernel's defaults come before other settings.
def headline_rows:
	. as $report | [.cases[] | select(.headline) | . as $case
	| $report.gains | map(select(.case == $case.name) + {title: $case.title, headline: $case.headline})
	| select(any(.figure == .headline))
	| min_by([.contender != "adaptive", .settings]) as $main
	| map(select(.contender == $main.contender and .settings == $main.settings))];
