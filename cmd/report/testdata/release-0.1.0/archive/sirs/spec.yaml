spec: 1
title: SIRS with births
paper: {year: 2020, title: An example with known answers}
note: With S = 100, R0 is 100*beta/(gamma + mu), which is 2, and 0.5 under distancing.
model:
  time: day
  states: {S: susceptible, I: infectious, R: recovered}
  define: {infection: beta*S*I}
  equations:
    S: Lambda - infection + omega*R - mu*S
    I: infection - (gamma + mu)*I
    R: gamma*I - (omega + mu)*R
parameters:
  Lambda: 10
  beta: {value: 0.01, about: transmission, range: [0.002, 0.02]}
  gamma: {value: 0.4, unit: 1/day, range: [0.3, 0.5]}
  omega: 0.1
  mu: 0.1
  spare: 1
initial: {S: 99, I: 1, R: 0}
r0: {infected: [I], published: beta*Lambda/(mu*(gamma + mu))}
scenarios:
  base: {}
  distancing: {parameters: {beta: 0.0025}}
claims:
  - {id: r0, where: Table 1, of: R0, is: 2.0}
  - {id: r0-distancing, where: Table 2, scenario: distancing, of: R0, is: 5.0, expect: diverges, note: A misprint.}
  - {id: endemic, of: endemic, is: [50, 16.67, 33.33]}
  - {id: truncated, of: endemic.I, is: 16.66}
  - {id: index, of: sensitivity(gamma), is: -0.8}
  - {id: theorem, says: The disease dies out below the threshold, of: stability(dfe), is: stable, when: R0 < 1}
  - {id: closed-form, where: Equation 4, of: endemic.S, formula: (gamma - mu)/beta}
uncertainty: {of: R0, samples: 100, assumed: true}
