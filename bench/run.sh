#!/usr/bin/env bash
# Measures what docs/performance.md reports. The comparison needs these Debian packages:
# python3-scipy python3-sympy python3-matplotlib python3-yaml time
set -euo pipefail
cd "$(dirname "$0")/.."

results=$(go test ./internal/model ./internal/paper -p 1 -run '^$' -bench 'RightHandSide|R0Samples|Patches|Robertson' | grep '^Benchmark')
echo "$results"
r0=$(awk '/^BenchmarkR0Samples/ {print $3}' <<<"$results")
"${PYTHON:-/usr/bin/python3}" -B bench/compare.py "$PWD/bin/report" "$r0" papers/*.yaml
