# A host with delayed crowding. Without infection it is Hutchinson's equation, which is stable for r tau < pi/2.
spec: 1
model:
  equations: {S: r*S*(1 - S(t - tau)/K) - beta*S*I, I: beta*S*I - g*I}
parameters: {r: 1, K: 10, beta: 0.05, g: 1, tau: 2}
initial: {S: 5, I: 1}
scenarios:
  cycling: {}
  unit: {parameters: {tau: 1}}
r0: {infected: [I], published: beta*K/g}
claims:
  - {of: hopf(tau), is: 1.5707963}
  - {of: hopf(tau), is: 7.854, expect: diverges} # the second crossing changes no stability
  - {of: stability(dfe), is: unstable}
  - {of: limit, is: oscillates}
  - {of: stability(dfe), is: stable, when: R0 < 1 and r*tau < pi/2}
  - {of: stability(dfe), is: stable, when: R0 < 1, expect: diverges}
  # The branches of Lambert's W(-1): the rightmost, and then true roots that are not.
  - {scenario: unit, of: eigenvalues(dfe), is: ["-0.318132 ± 1.337236i"]}
  - {scenario: unit, of: eigenvalues(dfe), is: [-0.5, "-2.06228 + 7.58863i"]}
  - {scenario: unit, of: eigenvalues(dfe), is: [-0.50, -1.00], expect: diverges}
  - {of: eigenvalues(dfe), is: [-0.5, _]}
  - {of: charpoly(dfe), is: [1.5, 0.5], expect: undecided}
  - {of: rate(S), is: < 0, expect: undecided}
  - {of: rate(I), formula: (beta*S - g)*I}
