# shellcheck shell=bash
# What the scripts share. Sourced, not run.

set -euo pipefail

# shellcheck disable=SC2034 # used by the scripts that source this
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

# Debian's own Python sees the python3-* packages, whatever comes first in PATH.
# shellcheck disable=SC2034
python=/usr/bin/python3

say() {
    echo "${0##*/}: $*" >&2
}

die() {
    say "$@"
    exit 1
}

# The calling script's opening comment.
usage() {
    sed -n '2,/^$/s/^# \?//p' "$0" >&2
    exit 2
}

failed_steps=()

# step NAME COMMAND...: a failure is kept for `finish`, so that one run shows them all.
step() {
    say "$1"
    "${@:2}" || failed_steps+=("$1")
}

finish() {
    ((${#failed_steps[@]} == 0)) || die "FAILED:$(printf ' [%s]' "${failed_steps[@]}")"
    say "passed in $SECONDS s"
}
