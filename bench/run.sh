#!/usr/bin/env bash
# Measures what docs/performance.md reports. PYTHON names the interpreter for the comparison.
set -euo pipefail
cd "$(dirname "$0")/.."

python=${PYTHON:-/usr/bin/python3}
missing=()
for module in numpy scipy sympy matplotlib yaml; do
	"$python" -c "import $module" 2>/dev/null || missing+=("python3-$module")
done
[ -x /usr/bin/time ] || missing+=(time)
if ((${#missing[@]})); then
	echo "bench: the comparison with $python needs these Debian packages, or the like: ${missing[*]}" >&2
	exit 1
fi

results=$(go test ./internal/model ./internal/paper -p 1 -run '^$' -bench 'RightHandSide|R0Samples|Patches|Robertson' | grep '^Benchmark')
echo "$results"
r0=$(awk '/^BenchmarkR0Samples/ {print $3}' <<<"$results")
"$python" -B bench/compare.py "$PWD/bin/report" "$r0" papers/*.yaml

fits=$(go test ./internal/analysis/fitting -run '^$' -bench Fit)
"$python" -B bench/fit.py internal/analysis/fitting/testdata/school.csv "$fits"

"$python" -B bench/control.py "$PWD/bin/report"

"$python" -B bench/large.py "$PWD/bin/report"
