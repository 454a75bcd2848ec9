# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Diabetes with insulin treatment, as an SEIR model
paper:
  authors: [Asmaidi, Eka Dodi Suryanto]
  title: Mathematical Modeling of Seir Type to Controlling Diabetes Mellitus Disease Using Insulin
note: >-
  The polynomial coefficients after Eqs. 30 and 34, and the second matrix of Eq. 22, are too garbled in our
  copy to check. N is held at 10, as in the paper's simulations, although Eq. 16 lets it vary.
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
  beta-0.523: {ours: true, about: the contact that gives R0 = 2.49, parameters: {beta: 0.523}}

r0:
  infected: [e, i]
  new_infections: {e: beta*e*s}
  published: rho*beta*N/((rho + alpha*N)*(rho + pi*N))
  where: Eq. 24
  note: >-
    The formula has neither τ nor φ, the two rates through which insulin acts. It leaves out the return from infected to exposed,
    which at the paper's values hardly matters.
  expect: diverges

equilibria:
  T0: {zero: [e, i]}
reproduction:
  # With the paper's own choice of new infections, in Eq. 21.
  R_21: {infected: [e, i], new_infections: {e: beta*e*s + tau*i + delta*i*e, i: alpha*e}}

claims:
  - id: r0-below
    where: Section 3.6, first case
    of: R0
    is: 0.29
    note: Table 2 gives 0.24 for the same parameters. Both are below 1.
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
    note: It does not fit R0 = 2.49 either, since s = 0.29641 needs an R0 near 3.37.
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
    note: The paper writes A for s and B for e, and has B for A in one entry. The leading eigenvalue is −0.1600 either way.
    expect: diverges
  - id: dfe-stable
    where: Conclusion 2
    of: stability(dfe)
    is: stable
    when: R0 < 1
    note: The real equilibrium beside that point is stable, so the conclusion holds in spirit.
    expect: undecided
  - id: endemic-stable
    where: Conclusion 2
    of: stability(endemic)
    is: stable
    when: R0 > 1
    note: This is no evidence of a threshold, since the same point is stable below 1 too.
  - {id: dfe-exists, where: Conclusion 1, says: "An equilibrium with e = i = 0, where pi*s feeds e at 1e-5", of: T0, is: exists, expect: diverges}
  - {id: matrix-f, where: Eq. 22, of: F(R_21), formula: [[rho*beta/(rho + pi*N), tau], [alpha, 0]]}
  - id: matrix-g
    where: Eq. 23
    of: next_generation(R_21)
    formula: [[beta*rho/((alpha + rho/N)*(rho + pi*N)), 0], [0, 0]]
    expect: diverges
  - {id: limit-below, where: Figure 3, of: limit, is: [0.99995, 0, 0, 0], expect: diverges}
  - {id: limit-above, where: Figure 4, of: limit, is: [0.29641, 0.69432, 0.00166, 0.00761], expect: diverges}
  - {id: trend-s, where: Figure 5, says: Less contact leaves more susceptible., of: "trend(beta, endemic.s)", is: decreasing}
  - {id: trend-e, where: Figure 6, says: Less contact leaves fewer exposed., of: "trend(beta, endemic.e)", is: increasing}
  - {id: trend-i, where: Figure 7, says: Less contact leaves fewer infected., of: "trend(beta, endemic.i)", is: increasing}
  - {id: trend-r, where: Figure 8, says: Less contact leaves fewer recovered., of: "trend(beta, endemic.r)", is: increasing}
  - id: contact-lowers-r0
    where: Conclusion 3
    says: Less contact gives a smaller R0.
    of: sensitivity(beta)
    is: "> 0"
    when: beta > 0
  # Our own checks.
  - {id: index-beta, ours: true, of: sensitivity(beta), is: 1.000}
  - {id: r0-eq-21, ours: true, says: R0 from the paper's own F and V, of: R_21, is: 0.238107}
  - {id: stable-below, ours: true, says: The one equilibrium at R0 = 0.24, of: stability(endemic), is: stable}
  - {id: stable-above, says: The one equilibrium at R0 = 2.49, scenario: beta-0.523, of: stability(endemic), is: stable}
  - {id: exposed-above, says: Its exposed share, scenario: beta-0.523, of: endemic.e, is: 0.570}
  - {id: exposed-table-1, ours: true, says: The exposed share in the long run, of: endemic.e, is: 6.25e-5}
  - {id: exposed-beta-0.02, ours: true, says: The same with less contact, scenario: beta-0.02, of: endemic.e, is: 5.26e-5}
  - {id: exposed-no-contact, ours: true, says: The same with no contact at all, parameters: {beta: 0}, of: endemic.e, is: 4.76e-5}

conclusions:
  - id: two-equilibria
    says: There are two equilibria, one of them free of disease
    where: Conclusion 1
    rests_on: [dfe-exists]
    note: It falls narrowly. There is only one, but the printed disease-free point is within 7e-5 of it.
  - id: threshold
    says: R0 = 1 divides their stability
    where: Conclusion 2
    rests_on: [dfe-stable]
    note: It holds in effect. The one equilibrium is stable throughout, and its e goes from 6.25e-5 to 0.570 as R0 goes from 0.24 to 2.49.
  - id: endemic-run
    says: Table 1 gives an endemic run, with R0 = 2.49
    where: Section 3.6, Figure 4
    rests_on: [r0-above, endemic-point, limit-above]
  - id: less-contact
    says: Less contact lowers R0, and so helps control
    where: Section 3.7, Conclusion 3
    rests_on: [index-beta, contact-lowers-r0, trend-e]
    note: The effect is small. In the long run e is 6.25e-5 at β = 0.05, and 4.76e-5 at 0.

causes:
  - title: The endemic example does not come from the stated parameters
    says: Table 1 gives R0 = 0.238, as Table 2 prints, and not 2.49. The printed endemic point fits neither value.
    claims: [r0-above, endemic-point, limit-above]
    repair: State the parameters of Figure 4, and give the R0 and the endemic point that follow from them.
  - title: With pi above 0, no state is free of disease
    says: The printed point solves only the first equation. In the second, pi*s keeps e growing at 1e-5, so the true equilibrium has e = 6.25e-5.
    claims: [dfe-exists, dfe-formula, dfe-point, limit-below]
    findings: [no-disease-free-equilibrium]
    repair: Set pi = 0 for the threshold analysis, or describe one equilibrium that is nearly free of disease when R0 < 1.
  - title: Eq. 23 drops two entries of F
    says: F in Eq. 22 holds tau and alpha, but the product in Eq. 23 has neither. With them R0 is 0.238107, where Eq. 24 gives 0.238083.
    claims: [matrix-g, r0-formula]
    repair: Keep both entries, or call Eq. 24 an approximation for small tau.
  - title: The text has R0 = 0.29, where Table 2 has 0.24
    says: The text prints R0 = 0.29 and Table 2 prints 0.24, both for Table 1, which gives 0.238.
    claims: [r0-below]
    repair: Write 0.24 in the text.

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
    title: The run that the paper gives for R0 below 1. Nearly everyone ends susceptible, as it says.
    until: &until 40
    assumed: &horizon The length of the run is ours.
  - id: figure-4
    where: Figure 4
    kind: trajectory
    title: >-
      The run that the paper gives for R0 above 1. Its stated parameters only repeat Figure 3 (a). With contact raised to give
      R0 = 2.49 the disease persists, but not at the printed point, which is dotted (b).
    until: *until
    mark: endemic-point
    panels: [{title: Table 1}, {title: β = 0.523, scenario: beta-0.523}]
    assumed: The length of the run and the contact rate in (b) are ours, and the start is that of Figure 3.
  - id: figure-5
    where: Figure 5
    kind: trajectory
    title: The susceptible share as contact falls. The runs nearly coincide, so (b) shows what is left to 1, which never reaches 0.
    until: *until
    assumed: *horizon
    vary: &contact {beta: [0.05, 0.04, 0.03, 0.02]}
    panels: [{states: [s]}, {states: [1 - s], log: true, until: 120}]
  - id: figure-6
    where: Figure 6
    kind: trajectory
    title: The exposed share as contact falls. It sinks a little faster with less contact, to a floor near 6e-5, so no state is free of disease.
    states: [e]
    <<: &by-contact {until: *until, assumed: *horizon, vary: *contact, panels: [{}, {log: true, until: 120}]}
  - {id: figure-7, where: Figure 7, kind: trajectory, title: "The infected share, likewise. Its floor is near 3e-6.", states: [i], <<: *by-contact}
  - {id: figure-8, where: Figure 8, kind: trajectory, title: "The recovered share, likewise. Contact hardly affects it, and its floor is near 1e-8.", states: [r], <<: *by-contact}
  - id: contact
    ours: true
    kind: bifurcation
    title: >-
      The exposed share at the one equilibrium, as contact grows. It is tiny over all of Table 2, rises steeply at R0 = 1
      (beta = 0.210), and reaches the printed value only near beta = 0.77.
    parameter: beta
    range: [0.01, 0.9]
    states: [e]
    log: true
    mark: endemic-point
