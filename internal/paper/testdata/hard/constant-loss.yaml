# findings: no-disease-free-equilibrium negative-flow
spec: 1
model:
  equations: {S: -0.3*S*I/1000 - 20, I: 0.3*S*I/1000 - 0.1*I, R: 0.1*I}
initial: {S: 999, I: 1}
r0: {infected: [I]}
claims:
  - {of: "at(S + I + R, 100)", is: -1000.000}
  - {of: R0, is: 3, expect: undecided}
figures: [{kind: trajectory, until: 100}]
