# SPDX-License-Identifier: GPL-2.0
#
# From report.json to an SVG chart: a row for each target that is a ratio, a
# panel for each kernel and setting, and bars on a logarithmic scale that point
# right where ours is better.

include "words";

def left: 370;
def panel: 210;
def top: 84;
def pitch: 17;

def advantage($ratio): if .form == "within" then 1 / ([$ratio, 1e-3] | max) else $ratio end;

# The scale runs from 1/4 to 16; longer bars stop at its ends.
def x: [([., 0.25] | max), 16] | min | (log2 + 2) * 24 | round;

def words($x; $y; $style): "<text x='\($x)' y='\($y)' \($style)>\(@html)</text>";

def axis($height):
	(words(1 | x; top - 24; "font-weight='bold'")),
	((0.25, 1, 4, 16) | x as $x
	 | "<path d='M\($x) \(top - 4)V\($height - 8)' stroke='\(if . == 1 then "#555" else "#ddd" end)'/>",
	   ("\(.)x" | words($x; top - 8; "text-anchor='middle' fill='#555'")));

def bar($y):
	(advantage(.measured) | x) as $tip | (1 | x) as $base | (advantage(.goal) | x) as $goal
	| {met: "#2b7bba", missed: "#d95f02", open: "#999"}[.verdict] as $colour
	| "<path d='M\($base) \($y + 3)H\(if $tip == $base then $tip + 1 else $tip end)v11H\($base)z' fill='\($colour)'/>",
	  "<path d='M\($goal) \($y + 1)v15' stroke='#000' stroke-width='1.5'/>",
	  ((if .bound then "&gt;" else "" end) as $bound | advantage(.measured)
	   | if . < 10 then . * 100 | round / 100 else . end | number
	   | words([$tip, $base, $goal] | max + 5; $y + 12; "fill='\($colour)'") | sub(">"; ">" + $bound));

def chart:
	.targets |= map(select(is_ratio and .measured and (.best_of | not)))
	| (.targets | map(column) | unique) as $columns
	| target_rows as $rows
	| (top + pitch * ($rows | length) + 12) as $height
	| ([left + panel * ($columns | length), 760] | max) as $width
	| "<svg xmlns='http://www.w3.org/2000/svg' width='\($width)' height='\($height)' font-family='sans-serif' font-size='11'>",
	  "<rect width='100%' height='100%' fill='#fff'/>",
	  ("How many times better than the better of LRU and MGLRU, or the peer named" | words(10; 20; "font-size='14' font-weight='bold'")),
	  ("Medians. The black mark is the target: blue met it, orange missed it, grey is open. Left of 1x is a loss."
	   | words(10; 38; "fill='#555'")),
	  ($rows | to_entries[] | (top + pitch * .key) as $y
	   | (select(.key % 2 == 0) | "<rect y='\($y)' width='100%' height='\(pitch)' fill='#f4f4f4'/>"),
	     (.value | (.[0] | "\(.case), \(.contender): \(.figure | label_of)") + versus
	      | words(10; $y + 12; ""))),
	  ($columns | to_entries[] | .value as $column
	   | "<g transform='translate(\(left + panel * .key))'>", ($column | axis($height)),
	     ($rows | to_entries[] | (top + pitch * .key) as $y
	      | .value[] | select(column == $column) | bar($y)),
	     "</g>"),
	  "</svg>";
