# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.
# check: some formulas are pictures, which cannot be read
spec: 1
title: 'Labels: "raised" & lowered &outside;'
paper:
  authors: [First Author]
  year: 2020
  journal: Made-up Letters
  doi: 10.0000/x
model:
  where: Eqs. 1-3
  equations:
    S: -beta_A*S*I_A
    I_A: beta_A*S*I_A - I_A/T_inf
    R: ?  # check: not read (got ∑, want a number, a name or (): ∑_{i}(I^{A})
parameters:
  beta_A: {value: 0.35, unit: day^-1, range: [0.1, 0.9], where: Table 1}
  T_inf: {value: 2.9, unit: days, where: Table 1}
initial:
  S: 1.1e6
  I_A: 40
  R: ?  # check: no value found
r0:
  infected: [I_A]  # check: the equations do not show which states carry infection, so these go by their letters
