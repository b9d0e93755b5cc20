# SPDX-License-Identifier: GPL-2.0
#
# From report.json to tables, as text or Markdown.  A table is an array of rows
# of strings, the header first.

include "words";

def pad($width): . + " " * ($width - length + 1) + " ";

def as_text:
	(transpose | map(map(length) | max)) as $widths
	| .[] | [to_entries[] | .key as $i | .value | pad($widths[$i])] | add | sub(" +$"; "");

def as_markdown: .[0], (.[0] | map("---")), .[1:][] | "| \(join(" | ")) |";

def target_table(emphasis):
	(.targets | map(column) | unique) as $columns
	| [["case", "ours", "figure", "target"] + $columns]
	+ [target_rows[] | . as $row
	   | (.[0] | [subject, .contender, (.figure | label_of),
		      goal + ($row | versus)])
	   + [$columns[] as $c | $row | map(select(column == $c))[0]
	      | if . == null then "" else
		"\(measured) \(if .verdict == "met" then "met" else .verdict | emphasis end)" end]];

def spread: if .median > 0 then (.max - .min) / .median * 50 | round else 0 end;

def cell($figure):
	.figures[$figure] as $f
	| if $f == null then "-" else
		(if .bound and ($figure | endswith("_pct") | not) then ">" else "" end) + ($f.median | number)
		+ ($f | spread | if . > 0 then " ±\(.)%" else "" end)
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
	| ("\(.name): \(.title)" + (if $limit == "" then "" else " (limit \($limit) MiB)" end) | heading),
	  ($results | figure_table | table), "";

def tally:
	def count(verdict): .targets | map(select(.verdict == verdict)) | length;
	"Targets: \(count("met")) met, \(count("missed")) missed, \(count("open")) open."
	+ (if .targets | all(.same_boot) then "" else " A * marks a ratio between two boots." end);

def machines:
	.boots | group_by(.machine | del(.memory_mib))[]
	| (map(.release) | unique | join(" and ")) as $releases
	| .[0].machine
	| "Measured on \(.date) at commit \(.commit): Linux \($releases) in QEMU \(.qemu) "
	+ "(\(.accelerator)), on a host with \(.host_cpus) CPUs (\(.cpu))."
	+ (if .instant_disks == false then " This QEMU has no instant disks." else "" end);

def text: each_case(.; as_text), (target_table(ascii_upcase) | as_text), "", tally;

def markdown($chart):
	"## Results", "", machines, "", tally, "", "![Each ratio beside its target](\($chart))", "",
	(target_table("**\(.)**") | as_markdown), "", "## Every figure", "",
	each_case("### \(.)", ""; as_markdown);
