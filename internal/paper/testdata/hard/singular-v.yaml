# Nothing leaves I, so V cannot be inverted.
spec: 1
model:
  equations: {S: -beta*S*I, I: beta*S*I}
parameters: {beta: 0.5}
initial: {S: 0.99, I: 0.01}
r0: {infected: [I]}
claims:
  - {of: R0, is: 2, expect: undecided}
  - {of: endemic, is: [0, 1.000]}
  - {of: "at(I, 10)", formula: 1/(1 + 99*exp(-beta*t))}
  - {of: limit, is: endemic}
