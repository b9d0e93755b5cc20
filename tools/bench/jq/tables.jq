# SPDX-License-Identifier: GPL-2.0
#
# From report.json to tables, as text or Markdown.  A table is an array of rows
# of strings, the header first.

include "figures";
include "words";

def pad($width): . + " " * ($width - length + 1) + " ";

def as_text:
	(transpose | map(map(length) | max)) as $widths
	| .[] | [to_entries[] | .key as $i | .value | pad($widths[$i])] | add | sub(" +$"; "");

def as_markdown: .[0], (.[0] | map("---")), .[1:][] | "| \(join(" | ")) |";

def target_table(emphasis; wanted):
	(.targets | map(column) | unique) as $columns
	| [["case", "ours", "figure", "target"] + $columns]
	+ [target_rows[] | select(wanted) | . as $row
	   | (.[0] | [subject, .contender, (.figure | label_of),
		      goal + ($row | versus)])
	   + [$columns[] as $c | $row | map(select(column == $c))[0]
	      | if . == null then "" else
		"\(measured) \(if .verdict == "met" then "met" else .verdict | emphasis end)\(possible)" end]];

def kernels: .results | map(.kernel) | unique;

# The cells of a row of gains, each with a value for every kernel.
def gain_cells($kernels):
	def each(cell): [$kernels[] as $k | map(select(.kernel == $k))[0] | if . then cell else "-" end]
		| if all(. == "-") then "" else join(" / ") end;
	def bound: if .peer.bound then ">" else "" end;
	each(.ours | (.median | number) + spread(.median; .min; .max)),
	each(bound + (.peer.value | number)),
	each(.limit.value | number),
	each(bound + (.gain | brief));

def headline_table:
	kernels as $kernels
	| [["case", "work", "figure", "ours", "better peer", "limit", "gain", "gain in time"]]
	+ [headline_rows[]
	   | (.[0] | [.case, .title, (.headline | label_of)])
	   + [map(select(.figure == .headline)) | gain_cells($kernels)]
	   + [last(map(select(.figure == "time_ms" and .headline == "pages_read")) | gain_cells($kernels))]];

def subject_key: [.case, .settings, .contender, .figure];

def losses: .gains | rows_by(subject_key) | map(select(any(.gain * margin < 1 and (.peer.bound | not))));

def loss_table:
	kernels as $kernels | .targets as $targets
	| [["case", "ours", "figure", "value", "better peer", "limit", "gain", "misses the target"]]
	+ [losses[] | (.[0] | subject_key) as $key
	   | (.[0] | [.case, .contender, (.figure | label_of)]) + [gain_cells($kernels)]
	   + [$targets | map(select(subject_key == $key and .verdict == "missed"))
	      | rows_by(.goal) | map((.[0] | goal) + versus + " on " + (map(.kernel) | join(" and "))) | join("; ")]];

def other_misses:
	(losses | map(.[0] | subject_key)) as $shown
	| target_table("**\(.)**"; any(.verdict == "missed" and (subject_key | IN($shown[]) | not)));

def changes(table):
	.changes | values
	| def count(change): map(select(.change == change)) | length;
	"", (map(select(.change | IN("better", "worse"))) | sort_by(.change) | select(any)
	     | [["change", "kernel", "case", "settings", "ours", "figure", "was", "now"]]
	     + map([.change, .kernel, .case, .settings, .contender, (.figure | label_of), (.was, .now | number)])
	     | table, ""),
	"Against the earlier report: \(count("better")) better, \(count("worse")) worse, "
	+ "\(count("same")) within the spread, \(count("unknown")) not comparable.";

def cell($figure):
	.figures[$figure] as $f
	| if $f == null then "-" else
		(if .bound and ($figure | endswith("_pct") | not) then ">" else "" end) + ($f.median | number)
		+ spread($f.median; $f.min; $f.max)
	end;

def runs:
	"\(.runs)" + (if .oom_kills > 0 then ", \(.oom_kills) OOM" else "" end)
	+ (if .failures > 0 then ", \(.failures) failed" else "" end);

def figure_table:
	. as $results
	| (labels | keys_unsorted | map(select(. as $key | $results | any(.figures[$key])))) as $keys
	| [["kernel", "settings", "contender", "runs"] + ($keys | map(label_of))]
	+ map([.kernel, .settings, ([.contender, (.set // "" | select(. != ""))] | join(" ")), runs]
	      + [cell($keys[])]);

def each_case(heading; table):
	.results as $all | .cases[] | . as $case
	| ($all | map(select(.case == $case.name))) as $results
	| ($results | map(.limit_mib | values) | unique | map(tostring) | join(" or ")) as $limit
	| ($results | map(.clock) | unique | join(" and ")) as $clock
	| ("\(.name): \(.title) (\(if $limit == "" then "" else "limit \($limit) MiB, " end)\($clock) clock)"
	   | heading),
	  ($results | figure_table | table), "";

def tally:
	def count(verdict): .targets | map(select(.verdict == verdict)) | length;
	"Targets: \(count("met")) met, \(count("missed")) missed, \(count("open")) open."
	+ (if .targets | all(.same_boot) then "" else " A * marks a ratio between two boots." end);

def clocks:
	.results | group_by([.clock, .disk_latency_us]) | map(
		"\(map(.case) | unique | length) on the \(.[0].clock) clock"
		+ (.[0].disk_latency_us | if . then " (\(.) us a request)" else "" end))
	| "Cases: \(join(", ")).";

def machines:
	.boots | group_by(.machine | [.date, .commit, .qemu, .cpu])[]
	| (map(.release) | unique | join(" and ")) as $releases
	| (map(.machine.accelerator) | unique | join(" and ")) as $accelerators
	| .[0].machine
	| "Measured on \(.date) at commit \(.commit): Linux \($releases) in QEMU \(.qemu) "
	+ "(\($accelerators)), on a host with \(.host_cpus) CPUs (\(.cpu)).";

def text:
	each_case(.; as_text), (target_table(ascii_upcase; true) | as_text), "", clocks, tally,
	changes(as_text);

# What Documentation/benchmarks.md shows.
def page($chart):
	"## Results", "", machines, clocks, tally, "",
	"Each cell has \(kernels | join(" / ")). A gain is how many times better ours is than the better peer; under 1 it is a loss.",
	"", (headline_table | as_markdown), "", "![Each gain beside its limit](\($chart))", "",
	"### Losses", "", "Every count of reads, time or headline that is more than 3% worse than the better peer's:", "",
	(loss_table | as_markdown), "",
	"### Other missed targets", "", (other_misses | as_markdown);

def markdown($chart):
	page($chart), changes(as_markdown), "", "## Every target", "",
	(target_table("**\(.)**"; true) | as_markdown), "", "## Every figure", "",
	each_case("### \(.)", ""; as_markdown);
