#!/usr/bin/env bash
# Sourced by the tests that are scripts: a scratch folder, and cases reported as TAP.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
n_cases=0

# check NAME COMMAND...: the command runs in a subshell that stops at the first failure.
check() {
  local name=$1 status
  shift
  (
    set -eo pipefail
    "$@"
  ) >"$scratch/log" 2>&1
  status=$?
  ((++n_cases))
  if ((status == 0)); then
    echo "ok $n_cases $name"
  else
    echo "not ok $n_cases $name"
    cat "$scratch/log" >&2
  fi
}

finish() { echo "1..$n_cases"; }
