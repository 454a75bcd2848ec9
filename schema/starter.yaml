# One paper: its equations, its numbers and what it claims. This example builds as it is.
# Replace each part with your paper's, exactly as printed, slips included.
# `report schema` prints a JSON Schema, with which an editor completes and explains the keys.
spec: 1
title: An SIR model with births and deaths
# paper: {authors: [First Author, Second Author], year: 2024, doi: 10.1000/example}

model:
  states: {S: susceptible, I: infectious, R: recovered}
  define:                       # named expressions, usable everywhere
    incidence: beta*S*I
  equations:                    # d/dt of each state; tuples follow this order
    S: Lambda - incidence - mu*S
    I: incidence - (gamma + mu)*I
    R: gamma*I - mu*R

parameters:                     # add `rounded: true` to a value that the paper has rounded
  Lambda: {value: 20, about: births, where: Table 1}
  beta: {value: 0.0003, about: transmission rate, where: Table 1}
  gamma: {value: 0.1, about: recovery rate, where: Table 1}
  mu: 0.02                      # the short form

initial: {S: 990, I: 10, R: 0}

scenarios:                      # the first is the default
  baseline: {}
  control: {parameters: {beta: 0.0001}}

r0:
  infected: [I]
  published: beta*Lambda/(mu*(gamma + mu))   # the paper's formula, which is checked too
  where: Eq. 2

claims:                         # `is` takes a printed value, with its digits; `formula` a closed form
  - {id: r0, where: Section 3, of: R0, is: 2.50}
  - {id: r0-control, where: Section 3, scenario: control, of: R0, is: 0.83}
  - {id: dfe, where: Eq. 3, of: dfe, formula: [Lambda/mu, 0, 0]}
  - {id: endemic, where: Table 2, of: endemic, is: [400, 100, 500]}
  - {id: dfe-stable, where: Theorem 1, of: stability(dfe), is: stable, when: R0 < 1}

figures:
  - {id: figure-1, where: Figure 1, kind: diagram}
  - {id: figure-2, where: Figure 2, kind: trajectory, until: 300}
