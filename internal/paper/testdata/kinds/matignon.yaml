# findings: negative-flow
# A spiral with the eigenvalues 1 ± i about (2, 2), which is stable below the order 1/2.
spec: 1
model:
  order: alpha
  equations: {x: (x - 2) - (y - 2), y: (x - 2) + (y - 2), z: 1 - z}
parameters: {alpha: 0.45}
initial: {x: 2, y: 2}
equilibria: {E: {positive: [x, y]}}
scenarios:
  low: {}
  half: {parameters: {alpha: 0.5}}
  high: {parameters: {alpha: 0.55}}
claims:
  - {of: hopf(alpha), is: 0.5000000}
  - {of: eigenvalues(E), is: ["1 ± 1i", -1]}
  - {of: stability(E), is: stable}
  - {scenario: half, of: stability(E), is: stable, expect: undecided}
  - {scenario: high, of: stability(E), is: unstable}
  - {scenario: half, of: "at(z, 4)", is: 0.7446043} # 1 - exp(4) erfc(2)
  - {of: rate(z^2), is: < 0, expect: undecided}
