# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests of wssim's command line: define test_* functions, then call run_tests.

unit=$(cd "${BASH_SOURCE%/*}" && pwd)
PATH=${WSCLOCK_BIN:-$unit/../../build/bin}:$PATH
# shellcheck source=tools/lib/tap.sh
. "$unit/../../tools/lib/tap.sh"

# is GOT WANT
is() {
	[[ $1 == "$2" ]] && return
	printf 'got:  %s\nwant: %s\n' "$1" "$2"
	return 1
}

# gives FILTER WANT COMMAND...: wssim's JSON, put through a jq filter, is WANT.
# From 1.7, jq keeps a number's spelling until it is computed with.
gives() {
	local filter=$1 want=$2 json
	shift 2
	json=$(wssim "$@" --json)
	is "$(jq -c "(.. | numbers) += 0 | $filter" <<<"$json")" "$want" || { echo "$json" | tr -d ' \n'; return 1; }
}

# reads WANT ARGUMENT...: wssim understands an input as the reference string WANT
reads() {
	local want=$1 got
	shift
	got=$(wssim refs "$@")
	is "${got//$'\n'/ }" "$want"
}

# refuses MESSAGE COMMAND...: wssim fails, prints no result, and says MESSAGE
refuses() {
	local message=$1 status=0
	shift
	wssim "$@" >refused.out 2>refused.err || status=$?
	((status == 1 || status == 2)) && [[ ! -s refused.out ]] &&
		grep -q -F -e "$message" refused.err && return
	echo "wssim $*: status $status, not '$message' but: $(cat refused.out refused.err)"
	return 1
}

# text WANT FORMAT [OPTION...]: what printf makes of FORMAT reads as WANT
text() {
	printf '%b' "$2" >input
	reads "$1" input "${@:3}"
}

# bad MESSAGE FORMAT [OPTION...]
bad() {
	printf '%b' "$2" >input
	refuses "$1" refs input "${@:3}"
}

skip() {
	tap_skip "$@"
}

tap_set_up() {
	set -o pipefail
	shopt -s inherit_errexit
	cd "$TMP" || exit
}

run_tests() {
	tap_run test
}
