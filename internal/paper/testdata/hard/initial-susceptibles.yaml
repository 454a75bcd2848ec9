# Eyam, with the textbook R0 = beta*S0/g.
spec: 1
model:
  equations:
    S: -beta*S*I
    I: beta*S*I - g*I
    R: g*I
parameters: {beta: 0.0178, g: 2.73, S0: 254}
r0:
  infected: [I]
  published: beta*S0/g
  expect: consistent
initial: {S: S0, I: 7, R: 0}
claims:
  - {of: R0, is: 1.656, expect: consistent}
