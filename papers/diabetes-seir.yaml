# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Diabetes with insulin treatment, as an SEIR model
paper:
  authors: [Asmaidi, Eka Dodi Suryanto]
  title: Mathematical Modeling of Seir Type to Controlling Diabetes Mellitus Disease Using Insulin
note: >-
  The polynomial coefficients after Eqs. 30 and 34, and the matrices of Eq. 22, are too garbled in our
  copy to check.
assumed:
  - The Jacobian of Eq. 31 writes F and G, which the paper never defines. They are read as i and r at the endemic point.

model:
  where: Eq. 17
  states: {s: susceptible, e: exposed, i: infected, r: recovered}
  equations:
    s: rho/N*(1 - s) - (pi + beta*e - delta*i)*s
    e: (pi + beta*e)*s + tau*i - (alpha + rho/N - delta*i)*e
    i: alpha*e - (tau + phi + delta + rho/N)*i + delta*i^2
    r: (phi + delta*r)*i - rho/N*r
  constraints: [s + e + i + r = 1]

parameters:
  rho: {value: 2, about: births, where: Table 1}
  pi: {value: 10^-5, about: rate of becoming exposed without contact, where: Table 1}
  beta: {value: 5×10^-2, about: contact rate, where: Table 1}
  delta: {value: 134×10^-5, about: death rate from the disease, where: Table 1}
  tau: {value: 2.4×10^-5, about: rate of return from infected to exposed, where: Table 1}
  alpha: {value: 10^-2, about: rate of progress from exposed to infected, where: Table 1}
  phi: {value: 10^-3, about: recovery rate, where: Table 1}
  N: {value: 10, about: population, where: Section 3.6}

initial: {s: 0.2, e: 0.5, i: 0.2, r: 1 - s - e - i}
scenarios:
  table-1: {where: Table 1}
  beta-0.04: {where: Table 2, parameters: {beta: {value: 0.04, where: Table 2}}}
  beta-0.03: {where: Table 2, parameters: {beta: {value: 0.03, where: Table 2}}}
  beta-0.02: {where: Table 2, parameters: {beta: {value: 0.02, where: Table 2}}}

r0:
  infected: [e, i]
  new_infections: {e: beta*e*s}
  published: rho*beta*N/((rho + alpha*N)*(rho + pi*N))
  where: Eq. 24
  note: The formula leaves out the return from infected to exposed, at rate τ. At the paper's values that hardly matters.
  expect: diverges

claims:
  - id: r0-below
    where: Section 3.6, first case
    of: R0
    is: 0.29
    note: Table 2 gives 0.24 for the same parameters.
    expect: diverges
  - id: r0-above
    where: Section 3.6, second case
    of: R0
    is: 2.49
    note: The text says that both cases use Table 1 and the same population, so they cannot both follow from it.
    expect: diverges
  - {id: r0-beta-0.05, where: Table 2, scenario: table-1, of: R0, is: 0.24}
  - {id: r0-beta-0.04, where: Table 2, scenario: beta-0.04, of: R0, is: 0.19}
  - {id: r0-beta-0.03, where: Table 2, scenario: beta-0.03, of: R0, is: 0.14}
  - {id: r0-beta-0.02, where: Table 2, scenario: beta-0.02, of: R0, is: 0.09}
  - id: dfe-formula
    where: Section 3.3
    of: dfe
    formula: [rho/(rho + pi*N), 0, 0, 0]
    note: This solves the first equation only. With π above 0, some people are always becoming exposed.
    expect: diverges
  - id: dfe-point
    where: Section 3.6, first case
    of: dfe
    is: [0.99995, 0, 0, 0]
    note: The value of the formula in Section 3.3.
    expect: diverges
  - id: endemic-formula
    where: Section 3.3
    says: Each entry of the endemic point, in terms of the others.
    of: endemic
    formula:
      - rho/(rho + N*(beta*e - delta*i + pi))
      - N*(pi*s + tau*i)/(N*(alpha - beta*s - delta*i) + rho)
      - (rho + (delta + tau + phi)*N - sqrt((rho + (delta + tau + phi)*N)^2 - 4*alpha*delta*e*N^2))/(2*delta*N)
      - -phi*i*N/(delta*i*N - rho)
  - id: endemic-point
    where: Section 3.6, second case
    of: endemic
    is: [0.29641, 0.69432, 0.00166, 0.00761]
    note: Like R0 = 2.49, it seems to belong to parameters that the paper does not print.
    expect: diverges
  - id: jacobian-dfe
    where: Eq. 27
    of: jacobian(dfe)
    formula:
      - [-(rho + pi*N)/N, -rho*beta/(rho + pi*N), rho*delta/(rho + pi*N), 0]
      - [pi, -alpha - rho/N + rho*beta/(rho + pi*N), tau, 0]
      - [0, alpha, -(rho + N*(delta + tau + phi))/N, 0]
      - [0, 0, phi, -rho/N]
  - id: jacobian-endemic
    where: Eq. 31
    of: jacobian(endemic)
    formula:
      - [-beta*e + delta*i - (rho + pi*N)/N, -beta*e, delta*s, 0]
      - [beta*e + pi, -alpha + beta*s + delta*i - rho/N, delta*e + tau, 0]
      - [0, alpha, -(rho + (delta - 2*delta*i + tau + phi)*N)/N, 0]
      - [0, 0, phi + delta*r, delta*i - rho/N]
    note: The paper writes A for s and B for e.
    expect: diverges
  - id: dfe-stable
    where: Conclusion 2
    of: stability(dfe)
    is: stable
    when: R0 < 1
    note: The real equilibrium beside that point is stable, so the conclusion holds in spirit.
    expect: undecided
  - {id: endemic-stable, where: Conclusion 2, of: stability(endemic), is: stable, when: R0 > 1}
  - id: contact-lowers-r0
    where: Conclusion 3
    says: Less contact gives a smaller R0.
    of: sensitivity(beta)
    is: "> 0"
    when: beta > 0

figures:
  - id: figure-1
    where: Figure 1
    kind: diagram
    title: The flows of Eq. 12, in numbers of people. Eq. 17 is its proportions.
    flows:
      - {to: S, rate: rho}
      - {from: S, to: E, rate: (pi + beta*E/N)*S}
      - {from: E, to: I, rate: alpha*E}
      - {from: I, to: E, rate: tau*I}
      - {from: I, to: R, rate: phi*I}
      - {from: S, rate: mu*S}
      - {from: E, rate: mu*E}
      - {from: I, rate: (mu + delta)*I}
      - {from: R, rate: mu*R}
  - {id: figure-2, where: Figure 2, kind: other, title: A fishbone diagram of the stages of the research.}
  - id: figure-3
    where: Figure 3
    kind: trajectory
    title: The run that the paper gives for R0 below 1.
    until: &until 40
    assumed: &horizon The length of the run is ours.
  - id: figure-4
    where: Figure 4
    kind: trajectory
    title: The run that the paper gives for R0 above 1, drawn from its stated parameters, beside the printed endemic point that it does not reach.
    until: *until
    mark: endemic-point
    assumed: The length of the run is ours, and the start is that of Figure 3.
  - id: figure-5
    where: Figure 5
    kind: trajectory
    title: The susceptible share as contact falls. The runs nearly coincide, so (b) shows what is left to 1.
    until: *until
    assumed: *horizon
    vary: &contact {beta: [0.05, 0.04, 0.03, 0.02]}
    panels: [{states: [s]}, {states: [1 - s], log: true}]
  - id: figure-6
    where: Figure 6
    kind: trajectory
    title: The exposed share as contact falls, on a linear and a logarithmic axis.
    states: [e]
    <<: &by-contact {until: *until, assumed: *horizon, vary: *contact, panels: [{}, {log: true}]}
  - {id: figure-7, where: Figure 7, kind: trajectory, title: "The infected share, likewise.", states: [i], <<: *by-contact}
  - {id: figure-8, where: Figure 8, kind: trajectory, title: "The recovered share, likewise. Contact hardly affects it.", states: [r], <<: *by-contact}
  - id: contact
    ours: true
    kind: bifurcation
    title: The exposed share at equilibrium as contact grows. It takes about four times the paper's rate for the disease to take hold.
    parameter: beta
    range: [0.01, 0.6]
    states: [e]
