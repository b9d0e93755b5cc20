# SPDX-License-Identifier: GPL-2.0
#
# From report.json to an SVG chart: a row for each headline, a panel for each
# kernel, and bars on a logarithmic scale that point right where ours is better.

include "figures";
include "words";

def left: 290;
def panel: 270;
def top: 84;
def pitch: 17;

# The scale runs from 1/4 to 16; longer bars stop at its ends.
def x: [([., 0.25] | max), 16] | min | (log2 + 2) * 36 | round;

def words($x; $y; $style): "<text x='\($x)' y='\($y)' \($style)>\(@html)</text>";

def axis($height):
	(words(1 | x; top - 24; "font-weight='bold'")),
	((0.25, 1, 4, 16) | x as $x
	 | "<path d='M\($x) \(top - 4)V\($height - 8)' stroke='\(if . == 1 then "#555" else "#ddd" end)'/>",
	   ("\(.)x" | words($x; top - 8; "text-anchor='middle' fill='#555'")));

def bar($y):
	(.gain | x) as $tip | (1 | x) as $base
	| (if .gain * margin < 1 then "#d95f02" elif .gain > margin then "#2b7bba" else "#777" end) as $colour
	| (. as $row | .limit.value // 0 | if . > 0 then gain($row.figure; $row.peer.value) | x else null end) as $limit
	| "<path d='M\($base) \($y + 3)H\(if $tip == $base then $tip + 1 else $tip end)v11H\($base)z' fill='\($colour)'/>",
	  ($limit | values | "<path d='M\(.) \($y + 1)v15' stroke='#000' stroke-width='1.5'/>"),
	  ((if .peer.bound then ">" else "" end) + (.gain | brief)
	   | words(16 | x + 6; $y + 12; "fill='\($colour)'"));

def chart:
	(headline_rows | map(map(select(.figure == .headline)))) as $rows
	| ([$rows[][].kernel] | unique) as $kernels
	| (top + pitch * ($rows | length) + 12) as $height
	| ([left + panel * ($kernels | length), 760] | max) as $width
	| "<svg xmlns='http://www.w3.org/2000/svg' width='\($width)' height='\($height)' font-family='sans-serif' font-size='11'>",
	  "<rect width='100%' height='100%' fill='#fff'/>",
	  ("How many times better than the better peer" | words(10; 20; "font-size='14' font-weight='bold'")),
	  ("Medians. Left of 1x is a loss. The black mark is the limit, where there is one; the scale ends at 16x."
	   | words(10; 38; "fill='#555'")),
	  ($rows | to_entries[] | (top + pitch * .key) as $y
	   | (select(.key % 2 == 0) | "<rect y='\($y)' width='100%' height='\(pitch)' fill='#f4f4f4'/>"),
	     (.value[0] | "\(.case): \(.figure | label_of)" | words(10; $y + 12; ""))),
	  ($kernels | to_entries[] | .value as $kernel
	   | "<g transform='translate(\(left + panel * .key))'>", ("Linux \($kernel)" | axis($height)),
	     ($rows | to_entries[] | (top + pitch * .key) as $y
	      | .value[] | select(.kernel == $kernel) | bar($y)),
	     "</g>"),
	  "</svg>";
