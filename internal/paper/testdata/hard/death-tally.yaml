# D counts a share of the removed; it is not part of the population.
spec: 1
model:
  equations:
    S: -beta*S*I/N
    I: beta*S*I/N - g*I
    R: g*I
    D: f*g*I
parameters: {beta: 0.3, g: 0.1, f: 0.02, N: 1000}
r0:
  infected: [I]
  published: beta/g
initial: {S: 950, I: 50, R: 0, D: 5}
claims:
  - {of: R0, is: 3.00}
