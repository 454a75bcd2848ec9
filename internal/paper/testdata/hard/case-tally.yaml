# C counts cases; it is not part of the population.
spec: 1
model:
  equations:
    S: -beta*S*I/N
    E: beta*S*I/N - k*E
    I: k*E - g*I
    R: g*I
    C: k*E
parameters: {beta: 0.3, g: 0.1, k: 0.2, N: 1000}
r0:
  infected: [E, I]
  published: beta/g
initial: {S: 950, E: 0, I: 50, R: 0, C: 50}
claims:
  - {of: R0, is: 3.00}
  - {of: dfe.S, is: 1000}
