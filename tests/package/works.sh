#!/bin/bash
# Usage: works.sh PROGRAM
# Runs the demo, an installed scenario and a user's own, in an empty folder.
set -euo pipefail

folder=$(mktemp -d)
trap 'status=$?; ((status == 0)) || tail -n 40 out; rm -r "$folder"' EXIT
cd "$folder"

"$1" demo >out 2>&1
grep -qi 'attach.complete' out

"$1" run 4.5.4-state-4 >out 2>&1
grep -q '^1 passed, 0 failed' out

cat >own.yaml <<'YAML'
steps:
  - state: 3
  - {call: GET /v1/ues/$imsi, reply: {emm_state: registered}}
YAML
"$1" run own.yaml --junit report.xml >out 2>&1
grep -q '<testcase' report.xml
