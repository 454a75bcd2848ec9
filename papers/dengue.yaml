# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Dengue between people and mosquitoes
paper:
  authors: [Aurora Nur Aini, Ali Shodiqin]
  title: Analisis Kestabilan dan Simulasi Model Penyakit Demam Berdarah Dengue (DBD)
numbers: decimal-comma
assumed:
  - The formulas write alpha_h, which the paper never defines. It is read as gamma_h, the recovery rate.

model:
  where: Eqs. 2 to 4
  time: days
  states: {S_h: susceptible people, I_h: infectious people, I_v: infected mosquitoes}
  equations:
    S_h: mu_h*(1 - S_h) - b*beta_h*(A/mu_v)/(N_h + m)*S_h*I_v
    I_h: b*beta_h*(A/mu_v)/(N_h + m)*S_h*I_v - (mu_h + gamma_h)*I_h
    I_v: b*beta_v*N_h/(N_h + m)*(1 - I_v)*I_h - mu_v*I_v
  constraints: [S_h + I_h <= 1, I_v <= 1]
  define:
    beta: b*beta_v*N_h/(mu_v*(N_h + m))
    M: (mu_h + gamma_h)/mu_h
    # Shorthand of ours for groups that the paper writes out.
    c_h: b*beta_h*(A/mu_v)/(N_h + m)
    c_v: b*beta_v*N_h/(N_h + m)
    u: mu_h + mu_v + gamma_h
    w: (1 - R0)*mu_v*(mu_h + gamma_h)
    V_1: c_h/mu_v*I_v + I_h

parameters:
  N_h: {value: 10.000, about: people, where: Table 1}
  mu_h: {value: "0,0000457", about: human birth and death rate, unit: per day, where: Table 1}
  mu_v: {value: "0,25", about: mosquito death rate, unit: per day, where: Table 1}
  b: {value: "0,5", about: biting rate, unit: per day, where: Table 1}
  beta_v: {value: 1, about: chance that a bite infects the mosquito, where: Table 1}
  m: {value: 0, about: other hosts that mosquitoes feed on, where: Table 1}
  beta_h: {value: "0,75", about: chance that a bite infects the person, where: Table 1}
  A: {value: 400, about: mosquito recruitment, unit: per day, where: Table 1}
  gamma_h: {value: "0,1428", about: recovery rate, unit: per day, where: Table 1}

initial: {S_h: "0,68", I_h: "0,1", I_v: "0,2"}
scenarios:
  few:
    about: few mosquitoes
    where: Table 1
    # At m = 0 alone, a formula with N_h - m would pass too.
    parameters: {m: &other-hosts {value: 0, range: [0, 20000]}}
  many:
    about: many mosquitoes
    where: Section D
    parameters: {A: {value: 5000, where: Section D}, m: *other-hosts}
    initial: {S_h: "0,08"}
  # Its ranges are apart from the others so that they do not narrow the tests of the theorems.
  rough:
    ours: true
    about: few mosquitoes, with rates known only roughly
    parameters:
      mu_v: {value: "0,25", range: ["0,2", "0,3"]}
      b: {value: "0,5", range: ["0,3", "0,7"]}
      beta_h: {value: "0,75", range: ["0,5", 1]}
      A: {value: 400, range: [200, 600]}
      gamma_h: {value: "0,1428", range: ["0,1", "0,19"]}

r0:
  infected: [I_h, I_v]
  new_infections: {I_h: b*beta_h*(A/mu_v)/(N_h + m)*S_h*I_v}
  published: b^2*beta_h*beta_v*N_h*(A/mu_v)/(mu_v*(N_h + m)^2*(mu_h + gamma_h))
  where: Theorem 1
  note: >-
    This R0 counts a whole cycle, from person to person. It is the square of the two-step R0 that counts the mosquitoes'
    infections too (0.91655 and 3.24050), whose sensitivity indices are half as large. The threshold is the same.

claims:
  - {id: r0-few, where: Section D, scenario: few, of: R0, is: "0,84"}
  - {id: r0-many, where: Section D, scenario: many, of: R0, is: "10,5"}
  - {id: dfe, where: Theorem 1, of: dfe, formula: [1, 0, 0]}
  - id: endemic-formula
    where: Theorem 1
    scenario: many
    of: endemic
    formula: [(beta + M)/(beta + M*R0), (R0 - 1)/(beta + M*R0), beta*(R0 - 1)/(R0*(beta + M))]
  - {id: endemic-point, where: Section D, scenario: many, of: endemic, is: [0.0953, 0.000289, 0.000578]}
  - id: jacobian-dfe
    where: Proof of Theorem 2
    of: jacobian(dfe)
    formula:
      - [-mu_h, 0, -c_h]
      - [0, -(mu_h + gamma_h), c_h]
      - [0, c_v, -mu_v]
  - id: jacobian-endemic
    where: Proof of Theorem 2
    scenario: many
    of: jacobian(endemic)
    formula:
      - [-(mu_h + c_h*I_v), 0, -c_h*S_h]
      - [c_h*I_v, -(mu_h + gamma_h), c_h*S_h]
      - [0, c_v*(1 - I_v), -c_v*I_h - mu_v]
  - id: polynomial-dfe
    where: Eq. 11
    says: The characteristic polynomial at the disease-free point has this quadratic factor.
    of: charpoly(dfe, I_h, I_v)
    formula: [u, w]
  - id: eigenvalues-dfe
    where: Eq. 12
    of: eigenvalues(dfe)
    formula: [-mu_h, (-u + sqrt(u^2 - 4*w))/2, (-u - sqrt(u^2 - 4*w))/2]
  - id: polynomial-endemic
    where: Proof of Theorem 4
    says: The coefficients A, B and C of the characteristic polynomial at the endemic point.
    scenario: many
    of: charpoly(endemic)
    formula:
      - mu_h*(beta + M*R0)/(beta + M) + mu_h*M + mu_v*R0*(beta + M)/(beta + M*R0)
      - mu_h^2*M*(beta + M*R0)/(beta + M) + mu_h*mu_v*R0 + mu_h*mu_v*M*beta*(R0 - 1)/(beta + M*R0)
      - mu_h^2*mu_v*M*(R0 - 1)
  - id: routh-hurwitz
    where: Proof of Theorem 4
    says: Above the threshold AB - C is positive.
    scenario: many
    of: >-
      (mu_h*(beta + M*R0)/(beta + M) + mu_h*M + mu_v*R0*(beta + M)/(beta + M*R0))
      * (mu_h^2*M*(beta + M*R0)/(beta + M) + mu_h*mu_v*R0 + mu_h*mu_v*M*beta*(R0 - 1)/(beta + M*R0))
      - mu_h^2*mu_v*M*(R0 - 1)
    is: "> 0"
    when: R0 > 1
  - id: lemma-3
    where: Lemma 3
    says: Below the threshold the discriminant of Eq. 12 is positive.
    of: u^2 - 4*(1 - R0)*mu_v*(mu_h + gamma_h)
    is: "> 0"
    when: R0 < 1
  - {id: dfe-stable, where: Theorem 2, of: stability(dfe), is: stable, when: R0 < 1}
  - {id: dfe-global, where: After Eq. 14, of: stability(dfe), is: globally stable, when: R0 < 1}
  - id: dfe-unstable
    where: Theorem 2
    of: stability(dfe)
    is: unstable
    when: R0 > 1
    note: >-
      The theorem includes R0 = 1. At exactly 1 it does not hold: the two points coincide, and the paper's own Lyapunov
      argument makes them stable. Nothing rests on that edge.
  - {id: endemic-unique, where: Theorem 1, says: Above the threshold there is one endemic point., of: endemic, is: unique, when: R0 > 1}
  - {id: endemic-stable, where: Theorem 4, of: stability(endemic), is: stable, when: R0 > 1}
  - id: endemic-absent
    where: Conclusion
    says: Below the threshold the disease-free point is the only equilibrium.
    of: endemic
    is: none
    when: R0 < 1
  - id: lyapunov-rate
    where: Eq. 14
    of: rate(V_1)
    formula: -c_h*(1 - S_h)*I_v - (mu_h + gamma_h)*(1 - R0*(1 - I_v))*I_h
  - id: lyapunov
    where: Eq. 13
    says: Below the threshold V_1 never rises, so it is a Lyapunov function.
    of: rate(V_1)
    is: <= 0
    when: R0 < 1
    note: V_1 is 0 on the whole S_h axis, contrary to step 2 of the proof. The argument by invariant sets does not need that step.
  - {id: limit-few, where: Figure 2, scenario: few, of: limit, is: dfe}
  - {id: limit-many, where: Figure 3, scenario: many, of: limit, is: endemic}
  - {id: fewer-bred, where: Conclusion, says: Fewer breeding sites lower R0., scenario: many, of: "trend(A, R0)", is: increasing}
  - {id: more-killed, where: Conclusion, says: Killing adult mosquitoes lowers R0., scenario: many, of: "trend(mu_v, R0)", is: decreasing}

  # Our own checks.
  - {id: critical-recruitment, ours: true, scenario: many, of: critical(A), is: 476.15}
  - {id: critical-death, ours: true, scenario: many, of: critical(mu_v), is: 0.810}
  - {id: half-recruitment, ours: true, says: "The endemic I_h with A halved, down from 0.000289", scenario: many, parameters: {A: 2500}, of: endemic.I_h, is: 0.000259}
  - {id: two-step-few, ours: true, says: The two-step R0, scenario: few, of: sqrt(R0), is: 0.91655}
  - {id: two-step-many, ours: true, says: The two-step R0, scenario: many, of: sqrt(R0), is: 3.24050}
  - {id: last-person, ours: true, says: The time from which fewer than one person is infectious, scenario: many, of: time_when(I_h < 1/N_h), is: 65.2}

conclusions:
  - id: dies-out
    says: Below R0 = 1 the disease-free point is the only equilibrium, and is globally stable
    where: Theorem 2, Eqs. 13 and 14, Conclusion
    rests_on: [r0-few, lyapunov, endemic-absent, dfe-stable, dfe-global]
  - id: persists
    says: Above 1 it is unstable, and a stable endemic point exists
    where: Theorems 1, 2 and 4, Conclusion
    rests_on: [r0-many, endemic-stable, dfe-unstable, endemic-unique]
  - id: mosquito-control
    says: Controlling mosquitoes prevents outbreaks
    where: Conclusion
    rests_on: [critical-recruitment, critical-death, fewer-bred, more-killed]
    note: It takes a tenfold cut from A = 5000. Halving A lowers the endemic I_h by only 11%.

figures:
  - id: figure-1
    where: Figure 1
    kind: diagram
    title: The flows of system 1, in numbers of people and mosquitoes. Eqs. 2 to 4 are its proportions.
    flows:
      - {to: S_h, rate: mu_h*N_h}
      - {from: S_h, to: I_h, rate: beta_h*b*S_h*I_v/(N_h + m)}
      - {from: I_h, to: R_h, rate: gamma_h*I_h}
      - {from: S_h, rate: mu_h*S_h}
      - {from: I_h, rate: mu_h*I_h}
      - {from: R_h, rate: mu_h*R_h}
      - {to: S_v, rate: A}
      - {from: S_v, to: I_v, rate: beta_v*b*S_v*I_h/(N_h + m)}
      - {from: S_v, rate: mu_v*S_v}
      - {from: I_v, rate: mu_v*I_v}
      - {from: I_v, to: I_h, influence: true}
      - {from: I_h, to: I_v, influence: true}
  - id: figure-2
    where: Figure 2
    kind: trajectory
    title: With few mosquitoes the infection only falls, and births then refill the susceptibles over centuries.
    assumed: The lengths of the runs are ours.
    scenario: few
    until: 200
    panels:
      - {title: the first months}
      - {title: the long term, until: 120000, states: [S_h]}
  - id: figure-3
    where: Figure 3
    kind: trajectory
    title: >-
      With many mosquitoes the infection falls at first, as few are susceptible, and later waves close in on the endemic point over a century.
      Those waves exist only in the equations: I_h is below one person in the 10,000 by day 66, and sinks to 7e-45 near day 2000.
    assumed: The lengths of the runs are ours.
    scenario: many
    until: 60
    panels:
      - {title: the first weeks}
      - {title: the long term, until: 30000, states: [S_h], mark: endemic-point}
      - {title: the long term, until: 30000, states: [I_h, I_v], log: true, mark: endemic-point}
  - {id: recruitment, ours: true, kind: bifurcation, parameter: A, range: [0, 6000], states: [I_h]}
  - {id: control, ours: true, kind: contour, over: {A: [100, 5500], b: ["0,1", "0,6"]}}

uncertainty:
  scenario: rough
  of: R0
  samples: 2000
  assumed: true
  note: How firm is R0 = 0.84 < 1, if the rates of Table 1 are known only roughly?
