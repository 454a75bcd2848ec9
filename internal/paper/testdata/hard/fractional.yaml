# The incidence has no derivative at I = 0.
spec: 1
model:
  equations: {S: -0.001*S^0.9*I^0.7, I: 0.001*S^0.9*I^0.7 - 0.1*I, R: 0.1*I}
initial: {S: 999, I: 1}
r0: {infected: [I]}
claims:
  - {of: R0, is: 2, expect: undecided}
  - {of: stability(dfe), is: stable, expect: undecided}
  - {of: "at(S + I + R, 500)", is: 1000.0000}
figures: [{kind: trajectory, until: 5000}]
