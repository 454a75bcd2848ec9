# Closed, with two dead ends, so one conserved total depends on the parameters.
spec: 1
model:
  equations: {S: -beta*S*I/N, I: beta*S*I/N - (gamma + d)*I, R: gamma*I, D: d*I}
  constraints: [S + I + R + D = N]
parameters: {beta: 0.4, gamma: 0.1, d: 0.1, N: 1000}
initial: {S: 900, I: 10, R: 90}
r0: {infected: [I], published: beta/(gamma + d)}
claims:
  - {of: dfe, is: [1000.00, 0, 0, 0]}
  - {of: R0, formula: beta/(2*gamma), expect: diverges} # right only at the table's values
  - {of: sensitivity(d), formula: -d/(gamma + d)}
