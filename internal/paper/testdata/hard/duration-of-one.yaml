# D = 1 equals the size of the population only by chance.
spec: 1
model:
  equations:
    S: -beta*S*I
    I: beta*S*I-I/D
    R: I/D
parameters: {beta: 2, D: 1}
r0:
  infected: [I]
initial: {S: 0.99, I: 0.01, R: 0}
claims:
  - {of: R0, formula: beta/D, expect: diverges}
