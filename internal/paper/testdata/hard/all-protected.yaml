# Without infection everyone ends up protected, which must not give R0 = 0.
spec: 1
model:
  equations:
    S: -beta*S*I/N - a*S
    E: beta*S*I/N - k*E
    I: k*E - g*I
    R: g*I
    P: a*S
parameters: {beta: 1, g: 0.25, k: 0.2, a: 0.08, N: 1000}
r0:
  infected: [E, I]
  published: beta/g
  expect: undecided
initial: {S: 990, E: 5, I: 5, R: 0, P: 0}
claims:
  - {of: R0, is: 4.00, expect: undecided}
