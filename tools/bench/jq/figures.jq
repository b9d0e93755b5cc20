# SPDX-License-Identifier: GPL-2.0
#
# Setting one contender's figure beside another's.

# A count of zero is taken as one, so that a ratio to it is a number.
def ratio($a; $b): if $a == $b then 1 elif $b == 0 then $a else $a / $b end;

def more_is_better:
	IN("total_per_s", "slowest_per_s", "pace", "fairness", "returned_pct", "unmapped_pct");

# How many times better a value of the figure is than the other.
def gain($figure; $other):
	if $figure | more_is_better then ratio(.; $other) else ratio($other; .) end;

# Two runs of one contender agree this closely on the counted clock.
def margin: 1.03;

def conditions: [.kernel, .settings, .clock, .disk_latency_us];

# The results with the figure that are named, as CONTENDER or CASE/CONTENDER, and
# that were measured as ours was.
def beside($ours; $figure; $names):
	map(select(conditions == ($ours | conditions) and .figures[$figure])
	    | select(.case != $ours.case or .limit_mib == $ours.limit_mib)
	    | select("\(.case)/\(.contender)" | IN($names[] | ., "\($ours.case)/\(.)")));

def best_of($ours; $figure; $names):
	beside($ours; $figure; $names) | sort_by(.figures[$figure].median)
	| if $figure | more_is_better then last else first end;

# What is possible: the first of $limits that has the figure.
def limit_of($ours; $figure; $limits):
	[select($figure | IN("pages_read", "time_ms", "total_per_s", "reread_pct"))
	 | beside($ours; $figure; $limits)[]]
	| min_by(.contender as $name | $limits | index($name))
	| if . then {contender, value: .figures[$figure].median} else . end;
