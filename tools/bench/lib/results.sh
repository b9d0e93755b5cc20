# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
#
# On the host: read results, and print the contents of a report.json.

# results_in PATH: the file that a directory stands for.
results_in() {
	local file=$1

	[ ! -d "$1" ] || file+=/results.jsonl
	[ -r "$file" ] || die "cannot read $file"
	echo "$file"
}

list_titles() {
	local name

	for name in "${cases[@]}"; do
		echo "$name|${attribute[$name.group]}|${attribute[$name.title]}|${attribute[$name.headline]}"
	done
}

# summarize FILE...
summarize() {
	# awk ends the last line of a file that was cut short.
	awk 1 "$@" | jq -nR -L "$BENCH/jq" --argjson version "$FORMAT_VERSION" \
		--arg titles "$(list_titles)" --arg targets "$(printf '%s\n' "${targets[@]}")" \
		--arg peers "$PEERS" --arg limits "$LIMITS" -f "$BENCH/jq/summary.jq"
}

# read_earlier PATH: results, or a report.json as it is.
read_earlier() {
	local file text

	file=$(results_in "$1") && text=$(<"$file") || return
	jq -es --argjson version "$FORMAT_VERSION" \
		'.[0] | select(.version == $version and .results)' <<<"$text" 2>/dev/null ||
		summarize - <<<"$text"
}
