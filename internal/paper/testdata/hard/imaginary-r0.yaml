# The formula has no real value at the paper's own parameters.
spec: 1
model:
  equations:
    H: a*M*(1-H) - r*H
    M: c*H*(1-M) - (m+d)*M
parameters: {a: 0.3, r: 0.1, c: 0.2, m: 0.01, d: 0.15}
r0:
  infected: [H, M]
  published: sqrt(a*c/(r*(m-d)))
  expect: diverges
