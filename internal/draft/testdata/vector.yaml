# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.
# check: the paper has 2 systems; choose another with --system N
# 1: S, I, R (Section 1)
# 2: S_h, I_h, R_h, S_v, I_v (Eqs. 2.1-2.2), drafted here
spec: 1
title: A fever carried by mosquitoes
paper:
  authors: [First Author, Sécond Author]
model:
  where: Eqs. 2.1-2.2
  define:
    lambda_h: b*beta_vh*I_v/N_h
    N_h: S_h + I_h + R_h
    lambda_v: b*beta_hv*I_h/N_h
    k_1: gamma + delta + mu_h
  equations:
    S_h: Pi_h - lambda_h*S_h - mu_h*S_h + omega*R_h
    I_h: lambda_h*S_h - (gamma + delta + mu_h)*I_h
    R_h: gamma*I_h - (omega + mu_h)*R_h
    S_v: Pi_v - lambda_v*S_v - mu_v*S_v
    I_v: lambda_v*S_v - mu_v*I_v
parameters:
  Pi_h: {value: 2.5, where: Table 1}
  b: ?  # check: the paper gives the range 0.1 to 0.5 (Table 1)
  beta_vh: {value: 0.24, where: Table 1}
  mu_h: {value: 1/(60*365), unit: day^-1, where: Table 1}
  omega: {value: 0.5*gamma, where: Table 1}
  gamma: {value: 3.5e-2, unit: day^-1, where: Table 1}
  delta: {value: 9e-5, unit: day^-1, where: Table 1}
  Pi_v: {value: 1000, where: Table 1}
  beta_hv: {value: 0.48, range: [0.07, 0.64], where: Table 1}
  mu_v: {value: 1/14, range: [1/21, 1/7], where: Table 1}
initial:
  S_h: 5000
  I_h: 10
  R_h: 0
  S_v: 1e4
  I_v: 100
r0:
  infected: [I_h, I_v]  # check: inferred from the equations
  published: sqrt(b^2*beta_hv*beta_vh*Pi_v*mu_h/(Pi_h*k_1*mu_v^2))
  where: Eq. 3.1
claims:
  - {id: r0, where: Section 4, of: R0, is: 2.41}  # check: is this at the values above?
  - {id: dfe, where: Section 3, of: dfe, formula: [Pi_h/mu_h, 0, 0, Pi_v/mu_v, 0]}
  - {id: sensitivity-b, where: Table 2, of: sensitivity(b), is: 1}
  - {id: sensitivity-Pi_v, where: Table 2, of: sensitivity(Pi_v), is: 0.5}
  - {id: sensitivity-gamma, where: Table 2, of: sensitivity(gamma), is: -0.498}
