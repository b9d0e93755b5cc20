# SPDX-License-Identifier: GPL-2.0
#
# From lines of results to medians and verdicts: the contents of report.json.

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
		runs: ($good | length),
		oom_kills: count("oom"),
		failures: count("failed"),
		bound: (count("cut") > 0 and 2 * count("cut") >= ($good | length)),
		figures: ([$good[].figures | to_entries[]] | group_by(.key) | map({
			key: .[0].key,
			value: (map(.value) | {median: median, min: min, max: max})
		}) | from_entries)
	};

# A count of zero is taken as one, so that a ratio to it is a number.
def ratio($a; $b): if $a == $b then 1 elif $b == 0 then $a else $a / $b end;

def at_least: .form | IN("fewer", "more", "min");

def best_peer($target; $ours; $results):
	[$results[]
	 | select(.kernel == $ours.kernel and .settings == $ours.settings)
	 | select(.figures[$target.figure])
	 | select("\(.case)/\(.contender)"
		  | IN($target.against[] | ., "\($ours.case)/\(.)"))]
	| sort_by(.figures[$target.figure].median)
	| if $target.form == "more" then last else first end;

# A peer that was cut off would only have done worse, so it can show that a
# target is met, but not that it is missed.
def judge($ours; $results):
	. as $target
	| $ours.figures[.figure].median as $value
	| (.form | IN("min", "max")) as $absolute
	| (if $absolute then null else best_peer($target; $ours; $results) end) as $peer
	| $peer.figures[.figure].median as $other
	| del(.cases, .against) + ($ours | {kernel, case, settings}) + {
		best_of: (if .cases[1] then .cases else null end),
		peer: (if $peer and $peer.case != $ours.case then $peer.case else $peer.contender end),
		bound: ($peer.bound // false),
		same_boot: ($peer == null or $peer.boot == $ours.boot),
		measured: (if $absolute or $value == null then $value
			   elif $peer == null then null
			   elif .form == "excess" then ($value - $other) * 1000 | round / 1000
			   elif .form == "fewer" then ratio($other; $value)
			   else ratio($value; $other) end)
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

($titles | rows | map({name: .[0], group: .[1], title: .[2]})) as $cases
| ($cases | map(.name)) as $names
# A line that does not parse is the last of a run that was interrupted.
| [inputs | fromjson? | objects]
| if any(.version != $version) then stop("results must be of format version \($version)") else . end
| . as $lines
| map(select(IN(.case; $names[])))
| if . == [] then stop("there are no results in these files") else . end
| unique | group_by([.kernel, .case, .settings, .contender]) | map(summarize)
| sort_by([(.case as $name | $names | index($name)), .kernel, .settings])
| . as $results
| {
	version: $version,
	boots: ($lines | map(select(.machine and IN(.boot; $results[].boot)) | del(.version)) | unique),
	cases: ($cases | map(select(IN(.name; $results[].case)))),
	results: $results,
	targets: [$targets | rows[] | {
		cases: (.[0] | split(" ")), contender: .[1], figure: .[2], form: .[3],
		goal: (.[4] | tonumber), against: (.[5] | split(" "))
	} | verdicts($results)]
}
