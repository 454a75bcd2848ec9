# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.
spec: 1
title: A fractional model of a made-up disease
paper:
  authors: [First Author, Second Author]
model:
  where: Eq. 3
  order: alpha
  define:
    f: I/(1 + k*I)
  equations:
    S: Lambda^alpha - beta^alpha*S*f - mu^alpha*S
    I: beta^alpha*S*f - (mu^alpha + r^alpha)*I
parameters:
  Lambda: {value: 10, where: Table 2}
  alpha: ?  # check: the paper gives 0.8 , 0.9 (Section 2)
  k: ?  # check: the paper gives 5 × 103 (Table 2)
  mu: {value: 0.01, unit: '/day', where: Table 2}
  r: {value: 0.12, where: Table 2}
# check: no initial values found; runs, and a population of fixed size, need `initial`
scenarios:
  north: {where: Table 2, parameters: {beta: 2.1e-3}}
  south: {where: Table 2, parameters: {beta: 4.0e-3}}
r0:
  infected: [I]  # check: inferred from the equations
claims:
  - {id: r0, where: Table 2, scenario: north, of: R0, is: 1.6}
  - {id: r0-2, where: Table 2, scenario: south, of: R0, is: 3.1}
