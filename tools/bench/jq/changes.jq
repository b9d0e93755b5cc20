# SPDX-License-Identifier: GPL-2.0
#
# From two reports to what has changed in our figures.

include "figures";

def identity: [.case, .contender, .limit_mib] + (.clock //= "wall" | conditions);

# One run on the wall clock has a spread that nobody knows.
def has_spread: .clock == "counted" or .runs > 1;

def trouble: .oom_kills + .failures > 0 or .bound;

# Only ranges that are apart, and medians that differ by the margin, are a change.
def direction($figure; $was; $now):
	if $now.min <= $was.max and $was.min <= $now.max then "same"
	elif [$now.median, $was.median] | max <= min * margin then "same"
	elif ($now.median > $was.median) == ($figure | more_is_better) then "better"
	else "worse" end;

def changes($earlier):
	. as $report
	| [(.targets + .gains | unique_by([.kernel, .case, .settings, .contender, .figure]))[]
	   | . as $row | .figure as $figure
	   | ($report.results[] | select([.kernel, .case, .settings, .contender]
					 == ($row | [.kernel, .case, .settings, .contender]))) as $now
	   | ([$earlier.results[] | select(identity == ($now | identity))][0]) as $was
	   | {kernel, case, settings, contender, figure,
	      was: $was.figures[$figure].median, now: $now.figures[$figure].median}
	   | .change = (
		if $was == null then "unknown"
		elif ($now | trouble) != ($was | trouble) then
			if $now | trouble then "worse" else "better" end
		elif .was and .now and ($was | has_spread) and ($now | has_spread) then
			direction($figure; $was.figures[$figure]; $now.figures[$figure])
		else "unknown" end)];
