# With one infected state, the periodic R0 is the mean of beta(t) S(t) over that of the recovery rate. The births b (1 + cos t)
# give S = b (1 + (cos t + sin t)/2), so R0 = 1.2 b/g with the contacts 1 + 0.8 sin t, and the averaged R0 is b/g.
spec: 1
model:
  period: 2*pi
  define: {beta: 1 + 0.8*sin(w*t)}
  equations: {S: b*(1 + cos(t)) - S - beta*S*I, I: beta*S*I - g*I}
parameters: {b: 0.9, g: 1, w: 1}
initial: {S: 1, I: 0.1}
scenarios:
  edge: {}
  high: {parameters: {b: 2}}
  low: {parameters: {b: 0.5}}
r0: {infected: [I]}
claims:
  - {of: R0, formula: 1.2*b/g}
  - {of: R0_averaged, is: 0.9000000}
  - {of: R0, is: 0.900, expect: diverges}
  - {scenario: high, of: R0, is: 2.000, expect: consistent}
  - {of: multipliers(dfe), is: [1.653104, 0.00186744]} # exp(2 pi 0.08) and exp(-2 pi)
  - {of: stability(dfe), is: unstable}
  - {scenario: low, of: stability(dfe), is: stable}
  - {of: critical(b), is: 0.833333}
  - {of: sensitivity(g), is: -1.00000}
  - {of: sensitivity(w), is: 0, expect: undecided}
  - {of: dfe.I, is: 0}
  - {of: dfe.S, is: 0.9, expect: undecided}
  - {of: eigenvalues(dfe), is: [-1, -0.1], expect: undecided}
  - {scenario: high, of: limit, is: endemic}
  - {scenario: low, of: limit, is: dfe}
  - {scenario: low, of: limit, is: endemic, expect: diverges}
  - {scenario: high, of: limit.I, is: 1, expect: undecided}
