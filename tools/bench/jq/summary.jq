# SPDX-License-Identifier: GPL-2.0
#
# From lines of results to medians and verdicts: the contents of report.json.

include "figures";

def stop(why): "tools/bench/report: \(why)\n" | halt_error(1);

def rows: split("\n") | map(split("|"));

def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;

# One contender's runs of one case.  Runs that the OOM killer ended, or that
# failed, are counted and give no figures.  If half or more were cut off, the
# medians are lower bounds.
def summarize:
	(map(.boot) | max) as $boot
	| map(select(.boot == $boot))
	| def count(status): map(select(.status == status)) | length;
	map(select(.status == "ok" or .status == "cut")) as $good
	| (.[0] | {kernel, case, settings, contender, boot, limit_mib, set}) + {
		clock: (.[0].clock // "wall"),
		runs: ($good | length),
		oom_kills: count("oom"),
		failures: count("failed"),
		bound: (count("cut") > 0 and 2 * count("cut") >= ($good | length)),
		figures: ([$good[].figures | to_entries[]] | group_by(.key) | map({
			key: .[0].key,
			value: (map(.value) | {median: median, min: min, max: max})
		}) | from_entries)
	};

def at_least: .form | IN("fewer", "more", "min");

# What a target makes of our value and its peer's.
def measure($value; $other):
	if (.form | IN("min", "max")) or $value == null then $value
	elif $other == null then null
	elif .form == "excess" then ($value - $other) * 1000 | round / 1000
	elif .form == "fewer" then ratio($other; $value)
	else ratio($value; $other) end;

# A peer that was cut off would only have done worse, so it can show that a
# target is met, but not that it is missed.
def judge($ours; $results):
	. as $target
	| $ours.figures[.figure] as $mine
	| (if .form | IN("min", "max") then null
	   else $results | best_of($ours; $target.figure; $target.against) end) as $peer
	| $peer.figures[.figure] as $other
	| ($results | limit_of($ours; $target.figure; $limits | split(" "))) as $limit
	| del(.cases, .against) + ($ours | {kernel, case, settings, clock}) + {
		goal: (if $ours.clock == "counted" then .goal[0] else .goal[-1] end),
		best_of: (if .cases[1] then .cases else null end),
		peer: (if $peer and $peer.case != $ours.case then $peer.case else $peer.contender end),
		bound: ($peer.bound // false),
		same_boot: ($peer == null or $peer.boot == $ours.boot),
		measured: measure($mine.median; $other.median),
		range: ([measure($mine.min; $other.max), measure($mine.max; $other.min)] | sort),
		limit: (if $limit then $limit + {measured: measure($limit.value; $other.median)}
			else null end)
	}
	| .verdict = (
		if $ours.oom_kills + $ours.failures > 0 or $ours.bound then "missed"
		elif .measured == null then "open"
		elif (if at_least then .measured >= .goal else .measured <= .goal end) then "met"
		elif .bound then "open"
		else "missed" end);

def verdicts($results):
	. as $target
	| [$results[] | select(.contender == $target.contender and IN(.case; $target.cases[]))
	   | . as $ours | $target | judge($ours; $results)]
	| if $target.cases[1] then group_by(.kernel) | map(max_by([.verdict == "met", .measured]))
	  else . end
	| .[];

# Ours beside the better peer and the limit, whatever the target.  Work that runs
# for a set time is compared by its headline alone.
def gains($results; $headline):
	. as $ours
	| ([$headline | values] + if .figures.total_per_s then [] else ["pages_read", "time_ms"] end
	   | unique[]) as $figure
	| select(.figures[$figure])
	| ($results | best_of($ours; $figure; $peers | split(" "))) as $peer
	| select($peer)
	| {kernel, case, settings, contender, clock, runs, $figure} + {
		ours: .figures[$figure],
		peer: ($peer | {contender, bound, value: .figures[$figure].median}),
		limit: ($results | limit_of($ours; $figure; $limits | split(" "))),
		gain: (.figures[$figure].median | gain($figure; $peer.figures[$figure].median))
	};

($titles | rows | map({name: .[0], group: .[1], title: .[2], headline: ((.[3] | select(. != "")) // null)}))
  as $cases
| ($cases | map(.name)) as $names
# A line that does not parse is the last of a run that was interrupted.
| [inputs | fromjson? | objects]
| if any(.version != $version) then stop("results must be of format version \($version)") else . end
| . as $lines
| map(select(IN(.case; $names[])))
| if . == [] then stop("there are no results in these files") else . end
| unique | group_by([.kernel, .case, .settings, .contender]) | map(summarize)
| map(.boot as $boot | .disk_latency_us = first(($lines[] | select(.boot == $boot) | .machine | values), {}).disk_latency_us)
| sort_by([(.case as $name | $names | index($name)), .kernel, .settings])
| . as $results
| {
	version: $version,
	clock: (if any(.clock == "counted") then "counted" else "wall" end),
	boots: ($lines | map(select(.machine and IN(.boot; $results[].boot)) | del(.version)) | unique),
	cases: ($cases | map(select(IN(.name; $results[].case)))),
	results: $results,
	targets: [$targets | rows[] | {
		cases: (.[0] | split(" ")), contender: .[1], figure: .[2], form: .[3],
		goal: (.[4] | split("/") | map(tonumber)), against: (.[5] | split(" "))
	} | verdicts($results)],
	gains: [$cases[] as $case | $results[]
		| select(.case == $case.name and (.contender | IN("\($peers) \($limits)" | split(" ")[]) | not))
		| gains($results; $case.headline)]
}
