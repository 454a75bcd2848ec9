# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Diarrhoea with treatment and saturating incidence
paper:
  authors: [Yuni Yulida, Aprida Siska Lestia, Riska Fitria, Azkia Khairal Jamil]
  year: 2022
  title: Model Epidemik Penyakit Diare dengan Fungsi Insidensi Holling Tipe Dua
numbers: decimal-comma
assumed:
  - Figure 4 does not give its contact rate. Both of its runs take that of Table 1, row 2.

model:
  where: Eq. 5
  states: {S: susceptible, I: infected, T: in treatment, R: recovered}
  define:
    incidence: beta*S*I/(1 + k*I)
    N: S + I + T + R
  equations:
    S: omega - incidence - mu*S
    I: incidence - (mu + gamma)*I
    T: p*gamma*I - (sigma + mu)*T
    R: (1 - p)*gamma*I + sigma*T - mu*R

parameters:
  omega: {value: 15, about: births, where: Table 1}
  beta: {value: 0.003, about: effective contact rate, where: Table 1}
  gamma: {value: 0.80, about: rate of leaving the infected, where: Table 1}
  mu: {value: 0.09, about: natural death rate, where: Table 1}
  k: {value: 0.02, about: saturation of the incidence, where: Table 1}
  p: {value: 0.2, about: share who are treated, where: Table 1}
  sigma: {value: 0.2, about: recovery rate under treatment, where: Table 1}

initial: {S: 200, I: 10, T: 5, R: 5}
scenarios:
  low: {about: low contact, where: "Table 1, row 1"}
  high:
    about: saturating incidence
    where: Table 1, row 2
    parameters: {beta: {value: 0.03, where: Table 1}}
  standard:
    about: standard incidence
    where: Figure 4
    parameters: {beta: 0.03}
    define: {incidence: beta*S*I/(S + I + T + R)}
  mass-action:
    ours: true
    about: mass action
    parameters: {beta: 0.03}
    define: {incidence: beta*S*I}

r0:
  infected: [I, T]
  new_infections: {I: incidence}
  published: beta*omega/(mu*(mu + gamma))
  where: Eq. 14

claims:
  - {id: r0-low, where: Table 1, scenario: low, of: R0, is: "0,561"}
  - {id: r0-high, where: Table 1, scenario: high, of: R0, is: "5,617"}
  - {id: dfe, where: After Eq. 11, of: dfe, formula: [omega/mu, 0, 0, 0]}
  - {id: matrix-f, where: Before Eq. 14, of: F, formula: [[beta*omega/mu, 0], [0, 0]]}
  - {id: matrix-v, where: Before Eq. 14, of: V, formula: [[mu + gamma, 0], [-p*gamma, mu + sigma]]}
  - {id: matrix-v-inverse, where: Before Eq. 14, of: inverse(V), formula: [[1/(mu + gamma), 0], [p*gamma/((mu + gamma)*(mu + sigma)), 1/(mu + sigma)]]}
  - {id: matrix-g, where: Before Eq. 14, of: next_generation, formula: [[beta*omega/(mu*(mu + gamma)), 0], [0, 0]]}
  - {id: population, where: Eq. 6, of: rate(N), formula: omega - mu*N}
  - id: invariant-region
    where: After Eq. 6
    of: invariant(N <= omega/mu)
    is: holds
    note: The paper's own start, with N = 220, lies outside this region, which ends at 166.7.
  - id: endemic-infected
    where: Eq. 15
    scenario: high
    of: endemic.I
    formula: mu*(R0 - 1)/(beta + k)
    note: Eqs. 16 to 18 and 21 are built on it. The threshold and both stability theorems are not affected.
    expect: diverges
  - id: endemic-treated
    where: Eq. 16
    scenario: high
    of: endemic.T
    formula: p*gamma*mu*(R0 - 1)/((sigma + mu)*(beta + k))
    note: Built on Eq. 15.
    expect: diverges
  - id: endemic-susceptible
    where: Eq. 17
    scenario: high
    of: endemic.S
    formula: (mu + gamma)/(beta*(beta + k))*((beta + k) + k*mu*(R0 - 1))
    note: Built on Eq. 15.
    expect: diverges
  - id: endemic-recovered
    where: Eq. 18
    scenario: high
    of: endemic.R
    formula: (R0 - 1)/(beta + k)*((1 - p)*gamma + sigma*p*gamma/(sigma + mu))
    note: Built on Eq. 15.
    expect: diverges
  - id: jacobian-dfe
    where: Eq. 19
    of: jacobian(dfe)
    formula:
      - [-mu, -beta*omega/mu, 0, 0]
      - [0, beta*omega/mu - (mu + gamma), 0, 0]
      - [0, p*gamma, -(sigma + mu), 0]
      - [0, (1 - p)*gamma, sigma, -mu]
  - id: eigenvalues-dfe
    where: After Eq. 19
    of: eigenvalues(dfe)
    formula: [-mu, -mu, (mu + gamma)*(R0 - 1), -(sigma + mu)]
  - id: jacobian-endemic
    where: Eq. 20
    scenario: high
    of: jacobian(endemic)
    formula:
      - [-beta*I/(1 + k*I) - mu, -beta*S/(1 + k*I)^2, 0, 0]
      - [beta*I/(1 + k*I), beta*S/(1 + k*I)^2 - (mu + gamma), 0, 0]
      - [0, p*gamma, -(sigma + mu), 0]
      - [0, (1 - p)*gamma, sigma, -mu]
  - id: eigenvalues-endemic
    where: After Eq. 20
    scenario: high
    of: eigenvalues(endemic)
    formula: [-mu, -(sigma + mu), _, _]
  - id: polynomial-endemic
    where: Eq. 21
    says: The coefficients a1 and a2 of the quadratic that gives the other two eigenvalues.
    scenario: high
    of: charpoly(endemic, S, I)
    formula:
      - ((beta + k*(2*mu + gamma))*mu*(R0 - 1) + mu*(beta + k))/((beta + k) + k*mu*(R0 - 1))
      - mu*(mu + gamma)*(R0 - 1)*(beta + k*mu)/((beta + k) + k*mu*(R0 - 1))
    note: Built on Eq. 15. Both coefficients are positive either way, so the conclusion stands.
    expect: diverges
  - {id: dfe-stable, where: After Eq. 19, of: stability(dfe), is: stable, when: R0 < 1}
  - {id: endemic-stable, where: After Eq. 21, of: stability(endemic), is: stable, when: R0 > 1}
  - {id: index-beta, where: Table 2, scenario: high, of: sensitivity(beta), is: 1}
  - {id: index-omega, where: Table 2, scenario: high, of: sensitivity(omega), is: 1}
  - id: index-gamma-formula
    where: Table 2
    scenario: high
    of: sensitivity(gamma)
    formula: -gamma*mu/(mu + gamma)
    note: It makes treatment look eleven times less effective than the model says.
    expect: diverges
  - id: index-gamma
    where: Table 2
    scenario: high
    of: sensitivity(gamma)
    is: -0.0808988
    note: The value of the formula beside it.
    expect: diverges
  - {id: index-mu-formula, where: Table 2, scenario: high, of: sensitivity(mu), formula: -(2*mu + gamma)/(mu + gamma)}
  - id: index-mu
    where: Table 2
    scenario: high
    of: sensitivity(mu)
    is: -1.1011235
    note: >-
      The paper calls the contact and birth rates the most sensitive parameters. They are among those
      that raise R0; the index of the death rate is larger in size.
  - {id: limit-low, where: Figure 2, scenario: low, of: limit, is: dfe}
  - {id: limit-high, where: Figure 3, scenario: high, of: limit, is: endemic}
  - id: holling-peak
    where: Figure 4
    says: The peak of I with saturation, over that with standard incidence
    scenario: high
    of: peak(I)/in(standard, peak(I))
    is: < 1
    expect: diverges
  - id: holling-limit
    where: Figure 4
    says: The limit of I with saturation, less that with standard incidence
    scenario: high
    of: limit.I - in(standard, limit.I)
    is: < 0
    note: No contact rate that the two share reverses this, since standard incidence has an R0 that is 167 times smaller.
    expect: diverges
  - {id: treatment-lowers, where: Closing, says: A higher treatment rate gamma lowers the endemic I., scenario: high, of: "trend(gamma, endemic.I)", is: decreasing}

  # Our own checks.
  - {id: peak-holling, ours: true, says: The peak of I with saturation, scenario: high, of: peak(I), is: 74.65}
  - {id: peak-mass-action, says: The peak of I with mass action, scenario: mass-action, of: peak(I), is: 125.34}
  - {id: limit-mass-action, says: "Its limit, against 13.07 with saturation", scenario: mass-action, of: endemic.I, is: 13.85}
  - {id: peak-equal-r0, ours: true, says: The peak of I with standard incidence at the same R0, scenario: standard, parameters: {beta: 5}, of: peak(I), is: 109.59}
  - {id: limit-equal-r0, ours: true, says: Its limit, scenario: standard, parameters: {beta: 5}, of: endemic.I, is: 13.85}
  - {id: half-treatment, ours: true, says: The endemic I, scenario: high, parameters: {gamma: 0.4}, of: endemic.I, is: 26.05}
  - {id: double-treatment, ours: true, says: The endemic I, scenario: high, parameters: {gamma: 1.6}, of: endemic.I, is: 5.54}
  - {id: share-treated, ours: true, scenario: high, of: "sensitivity(p, endemic.I)", is: 0}
  - {id: cure-rate, ours: true, scenario: high, of: "sensitivity(sigma, endemic.I)", is: 0}

conclusions:
  - id: threshold
    says: The disease dies out below R0 = 1, and persists above
    where: Abstract, Closing
    rests_on: [r0-low, r0-high, dfe-stable, endemic-stable, limit-low, limit-high]
  - id: saturation
    says: Holling incidence gives less infection than standard incidence
    where: Figure 4, Closing
    rests_on: [holling-peak, holling-limit]
    note: It falls as worded. The peaks are 74.65 and 10. It would stand against mass action (125.34), or at equal R0 (109.59).
  - id: treatment
    says: Treatment reduces infection
    where: Closing
    rests_on: [half-treatment, double-treatment, treatment-lowers]
    note: That is so for γ. The treated share p and the cure rate σ have no effect on I at all.
  - id: sensitivity
    says: Of the parameters that raise R0, contact and births are the most sensitive
    where: Abstract, after Table 2
    rests_on: [index-beta, index-omega]
    note: The index of μ, −1.101, is larger in size, so this needs the Abstract's qualifier.

causes:
  - title: Figure 4 probably compares with mass action, under the name of standard incidence
    says: >-
      The introduction defines standard incidence as beta*S*I/N, under which the infection only falls from its start of 10. With saturation
      it peaks at 74.65, and with mass action at 125.34.
    claims: [holling-peak, holling-limit]
    repair: Say that the comparison is with mass action, or make it at equal R0.

figures:
  - {id: figure-1, where: Figure 1, kind: diagram}
  - {id: figure-2, where: Figure 2, kind: trajectory, scenario: low, until: 60, assumed: The length of the run is ours.}
  - id: figure-3
    where: Figure 3
    kind: trajectory
    title: Above R0 = 1 the infection persists, at I = 13.07. The run misses the point of Eqs. 15 to 18, which is dotted and has I = 8.31.
    scenario: high
    until: 60
    mark: [endemic-susceptible, endemic-infected, endemic-treated, endemic-recovered]
    panels: [{}, {title: the infected, states: [I]}]
    assumed: The length of the run is ours.
  - id: figure-4
    where: Figure 4
    kind: trajectory
    title: >-
      The infected under three forms of incidence. Saturation gives more infection than standard incidence, where it dies out, and not
      less as the paper concludes. It has a lower peak and limit than mass action, though it lies above that from time 2.0 to 8.7.
    scenarios: [high, standard, mass-action]
    states: [I]
    until: 30
    assumed: The contact rate of Table 1, row 2, and the length of the run.
  - {id: contact, ours: true, kind: bifurcation, parameter: beta, range: [0.001, 0.035], states: [I]}
  - {id: portrait, ours: true, kind: phase, scenario: high, states: [S, I], until: 80}
