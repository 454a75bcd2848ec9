# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Diarrhoea in young children and adults
paper:
  authors: [Sri Rejeki Retno Yuliani, Nikenasih Binatari]
  year: 2016
  title: Analisis Penyebaran Penyakit Diare sebagai Salah Satu Penyebab Kematian Balita Menggunakan Model Matematika SIS
assumed:
  - A bracket under the root of the R0 formula is unbalanced in our copy. It is closed after the first term.

model:
  where: Section A, the proportions
  time: days
  states: {s_b: susceptible children, i_b: infected children, s_d: susceptible adults, i_d: infected adults}
  equations:
    s_b: mu*s_d + mu*i_d + beta*i_b - alpha*s_b*i_b - alpha*s_b*i_d - mu*s_b - epsilon*s_b + mu*s_b^2 + mu*i_b*s_b + delta*i_b*s_b
    i_b: alpha*s_b*i_b + alpha*s_b*i_d - mu*i_b - delta*i_b - beta*i_b + mu*s_b*i_b + mu*i_b^2 + delta*i_b^2
    s_d: epsilon*s_b + beta*i_d - alpha*s_d*i_b - alpha*s_d*i_d - mu*s_d + mu*s_b*s_d + mu*i_b*s_d + delta*i_b*s_d
    i_d: alpha*s_d*i_b + alpha*s_d*i_d - mu*i_d - beta*i_d + mu*s_b*i_d + mu*i_b*i_d + delta*i_b*i_d
  constraints: [s_b + i_b + s_d + i_d = 1]
  define:
    # x_b and x_d are the paper's disease-free shares, which it writes out each time.
    x_b: ((2*mu + epsilon) - sqrt(epsilon^2 + 4*mu*epsilon))/(2*mu)
    x_d: (-epsilon + sqrt(epsilon^2 + 4*mu*epsilon))/(2*mu)
    a: alpha*x_b
    b: mu*x_b
    c: alpha*x_d

parameters:
  mu: {value: 0.000039, about: birth and natural death rate, unit: per day, where: Section E}
  beta: {value: 0.2, about: recovery rate, unit: per day, where: Section E, range: [0.02, 1]}
  epsilon: {value: 0.00055, about: rate of growing up, unit: per day, where: Section E}
  delta: {value: 0.07, about: death rate of infected children, unit: per day, where: Section E}
  alpha: {value: 0.195, about: contact rate, unit: per day, where: Figure 2, range: [0.02, 1]}

initial:
  s_b: {value: 0.3, assumed: true}
  i_b: {value: 0.1, assumed: true}
  s_d: {value: 0.5, assumed: true}
  i_d: {value: 0.1, assumed: true}
scenarios:
  low: {about: low contact, where: Figure 2}
  high: {about: high contact, where: Figure 3, parameters: {alpha: {value: 0.35, where: Figure 3}}}

r0:
  infected: [i_b, i_d]
  new_infections: {i_b: alpha*s_b*(i_b + i_d), i_d: alpha*s_d*(i_b + i_d)}
  published: >-
    (a + b)/(2*(mu + delta + beta)) + (c + b)/(2*(mu + beta))
    + sqrt(((a + b)/(mu + delta + beta) + (c + b)/(mu + beta))^2
    - 4*(alpha*mu*x_b + mu^2*x_b^2)/((mu + delta + beta)*(mu + beta)))/2
  where: Section C
  note: The paper also counts a small term from rescaling to proportions as new infection, which is a valid choice.

claims:
  - id: r0-low
    where: Section E, Figure 2
    scenario: low
    of: R0
    is: 0.7692535893
    note: The paper's own formula gives 0.9590682705. All are below 1, so the reading of the figure stands.
    expect: diverges
  - id: r0-high
    where: Section E, Figure 3
    scenario: high
    of: R0
    is: 1.380703927
    note: The paper's own formula gives 1.721395044. All are above 1, so the reading of the figure stands.
    expect: diverges
  - id: dfe-section-b
    where: Section B, last line
    of: dfe
    formula: [x_b, 0, (epsilon + sqrt(epsilon^2 + 4*mu*epsilon))/(2*mu), 0]
    corrected_in: dfe
    note: One minus sign, which the line above and the conclusion both have. It may be a fault of our copy, and nothing uses this version.
    expect: diverges
  - {id: dfe, where: Conclusion 1, of: dfe, formula: [x_b, 0, x_d, 0]}
  - id: jacobian-dfe
    where: Section D
    of: jacobian(dfe)
    formula:
      - [-mu - epsilon + 2*mu*x_b, beta - alpha*x_b + mu*x_b + delta*x_b, mu, mu - alpha*x_b]
      - [0, alpha*x_b + mu*x_b - mu - delta - beta, 0, alpha*x_b]
      - [epsilon + mu*x_d, -alpha*x_d + mu*x_d + delta*x_d, -mu + mu*x_b, beta - alpha*x_d]
      - [0, alpha*x_d, 0, alpha*x_d - mu - beta + mu*x_b]
    note: The general Jacobian before it is garbled in our copy, and is not checked.
  - id: dfe-stable
    where: Section D
    of: stability(dfe)
    is: stable
    when: R0 < 1
    note: The paper calls all four eigenvalues negative. One is +2.43e-6, but it points off the plane where the shares add up to 1.
  - {id: dfe-unstable, where: Conclusion 2, of: stability(dfe), is: unstable, when: R0 > 1}
  - {id: endemic-exists, where: Section D, of: endemic, is: exists, when: R0 > 1}
  - id: stable-when-recovery-slow
    where: Conclusion 2
    says: The disease can die out when recovery is slower than contact.
    parameters: {alpha: 0.202}
    of: stability(dfe)
    is: stable
    note: The paper says only that it can. It does for α from 0.2 to 0.20332.
  - id: unstable-when-recovery-fast
    where: Conclusion 2
    says: R0 at its best for the claim, with contact as fast as recovery
    parameters: {alpha: 0.2}
    of: R0
    is: "> 1"
    note: >-
      The paper says only that R0 > 1 can happen, with the other parameters fixed. So this tests its best case, as R0 rises with α.
      At any other values too, R0 is below α/β.
    expect: diverges
  - {id: r0-low-side, where: Section E, scenario: low, of: R0, is: < 1}
  - {id: r0-high-side, where: Section E, scenario: high, of: R0, is: "> 1"}
  - {id: dfe-adults, ours: true, says: The share of adults at the disease-free point, of: dfe.s_d, is: 0.937657, note: "Section E has it rising towards 1, and this is where it ends."}
  - {id: limit-low, where: Figure 2, scenario: low, of: limit, is: dfe}
  - {id: limit-high, where: Figure 3, scenario: high, of: limit, is: endemic}
  # Our own checks.
  - {id: r0-bound, ours: true, says: R0 is always below alpha/beta., of: R0*beta/alpha, is: < 1, when: alpha > 0}
  - {id: adults-high, ours: true, says: The infected adults in the long run, scenario: high, of: endemic.i_d, is: 0.428}
  - {id: backward, ours: true, of: direction, is: backward}
  - {id: fold, ours: true, of: fold(alpha), is: 0.2032691, note: "R0 is 0.999738 there, and 1 at α = 0.2033224."}
  - {id: r0-low-hypothesis, ours: true, scenario: low, parameters: {beta: 0.25}, of: R0, is: 0.76925359}
  - {id: r0-high-hypothesis, ours: true, scenario: high, parameters: {beta: 0.25}, of: R0, is: 1.380703927}

conclusions:
  - {id: dfe, says: There is a disease-free point with the stated shares, where: Conclusion 1, rests_on: [dfe, dfe-adults]}
  - id: threshold
    says: It is locally stable below R0 = 1, and unstable above
    where: Abstract, Conclusion 2
    rests_on: [dfe-stable, dfe-unstable]
    note: That the disease then vanishes fails only for R0 from 0.9997 to 1, where an endemic point is stable too.
  - id: recovery-and-contact
    says: R0 < 1 can occur when recovery is slower than contact, and R0 > 1 when it is faster
    where: Conclusion 2
    rests_on: [unstable-when-recovery-fast, stable-when-recovery-slow]
    note: It falls by its second half, as R0 is always below α/β. The first half is true for α from 0.2 to 0.20332.
  - id: simulations
    says: The infection fades at alpha = 0.195, and persists among adults at 0.35
    where: Section E
    rests_on: [r0-low-side, r0-high-side, limit-low, limit-high]

causes:
  - title: The two inequalities of Conclusion 2 are probably interchanged
    says: R0 is always below alpha/beta, so it cannot exceed 1 when recovery is faster than contact. The paper's own simulations have it the other way round.
    claims: [unstable-when-recovery-fast]
    repair: Exchange the two inequalities.

figures:
  - id: figure-1
    where: Figure 1
    kind: diagram
    title: The flows of Eqs. 1 to 4, in numbers of children (b) and adults (d). The model analysed is their proportions.
    flows:
      - {to: S_b, rate: mu*(S_d + I_d)}
      - {from: S_b, to: I_b, rate: alpha*S_b*(I_b + I_d)/N}
      - {from: I_b, to: S_b, rate: beta*I_b}
      - {from: S_b, to: S_d, rate: epsilon*S_b}
      - {from: S_d, to: I_d, rate: alpha*S_d*(I_b + I_d)/N}
      - {from: I_d, to: S_d, rate: beta*I_d}
      - {from: S_b, rate: mu*S_b}
      - {from: I_b, rate: (mu + delta)*I_b}
      - {from: S_d, rate: mu*S_d}
      - {from: I_d, rate: mu*I_d}
  - id: figure-2
    where: Figure 2
    kind: trajectory
    title: >-
      With low contact the infection fades in months (a), and the age groups then settle over decades (b). With beta = 0.25, which the
      printed R0 fits, it fades about three times as fast (c).
    assumed: The start and the lengths of the runs are ours.
    scenario: low
    until: 150
    panels:
      - {title: the first months}
      - {title: the long term, until: 10000}
      - {title: both recovery rates, until: 250, states: [i_b + i_d], vary: &recovery {beta: [0.2, 0.25]}, log: true}
  - id: figure-3
    where: Figure 3
    kind: trajectory
    title: >-
      With high contact the infection persists among adults, and few children remain (a). The infected adults settle at 0.428, or at 0.285
      with beta = 0.25, which the printed R0 fits (b).
    assumed: The start and the lengths of the runs are ours.
    scenario: high
    until: 300
    panels: [{title: as stated}, {title: both recovery rates, states: [i_d], vary: *recovery}]
  - id: contact
    ours: true
    kind: bifurcation
    title: Infection persists once alpha passes 0.2033. The fold and the crossing coincide at this scale, and the next figure parts them.
    parameter: alpha
    range: [0.1, 0.5]
  - id: backward
    ours: true
    kind: bifurcation
    title: Close up, the bifurcation is backward. Infection can persist below R0 = 1, but only over 0.03% of alpha, from 0.203269 to 0.203322.
    parameter: alpha
    range: [0.20324, 0.20336]
  - {id: control, ours: true, kind: contour, over: {alpha: [0.1, 0.4], beta: [0.1, 0.4]}}
