# SPDX-License-Identifier: GPL-2.0
#
# From report.json to what the demo prints.

include "words";
include "tables";

def policy_name:
	{mglru: "the kernel's MGLRU", turns: "adaptive + load control"}[.] // .;

def outcome:
	if .runs == 0 then "killed for lack of memory"
	elif .bound then "still crawling, so we stopped it"
	else "finished, output correct" end;

def row:
	(.figures | map_values(.median)) as $f
	| [(.contender | policy_name),
	   (if $f.time_ms then (if .bound then ">" else "" end) + "\($f.time_ms / 10 | round / 100) s" else "-" end),
	   ($f.pages_read, $f.pages_written | number),
	   (if $f.our_choice_pct then "\($f.our_choice_pct | floor)%" else "-" end),
	   outcome];

def demo:
	.results as $all | (.cases[] | . as $case
	| ($all | map(select(.case == $case.name)) | sort_by([.set != null, .contender != "wsclock"])) as $runs
	| "", "\(.title), in a cgroup of \($runs[0].limit_mib) MiB", "",
	  ([["policy", "time", "pages read", "pages written", "evicted by us", "result"]]
	   + ($runs | map(row)) | as_text | "  " + .)),
	"", "Times are counted in the VM: 1 ns for each instruction, and \($all[0].disk_latency_us) us for each request to a disk.";
