# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.
spec: 1
title: Seasons and delays in a made-up disease
model:  # check: before time 0 the states keep their initial values; if the paper has others, give history
  where: Eq. 1
  period: 365
  define:
    beta: beta_0*(1 + epsilon*cos(2*pi*t/365))
  equations:
    S: mu*N - beta*S*I/N - mu*S
    I: exp(-mu*tau)*beta*S(t - tau)*I(t - tau)/N - (gamma + mu)*I
parameters:
  mu: 0.0001
  N: 10000
  epsilon: 0.2
  tau: 2
  gamma: 0.25
# check: no initial values found; runs, and a population of fixed size, need `initial`
scenarios:
  set-1: {parameters: {beta_0: 0.45}}  # check: gathered from the text
  set-2: {parameters: {beta_0: 0.15}}  # check: gathered from the text
r0:
  infected: [I]  # check: inferred from the equations
claims:
  - {id: r0, scenario: set-1, of: R0, is: 1.8}
  - {id: r0-2, scenario: set-2, of: R0, is: 0.6}
