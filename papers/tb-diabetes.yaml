# A model-labelled transcription. The claims are in our words; the numbers are as printed.
spec: 1
title: Tuberculosis with diabetes, under DOTS treatment
paper:
  authors: [Mutmainnah, Syamsuddin Toaha, Kasbawati]
  title: Stability Analysis of Tuberculosis Spread Model Co-Infected Diabetes Mellitus with DOTS Strategy
note: >-
  The closed forms of the indices for w1 and w2 are too garbled in our copy to check, so only their
  signs are. The coefficients of Eq. 3.4 are not printed. In our copy, the model in numbers of people
  (Eq. 2.1) has factors I1 and I2 that its proportions (Eq. 3.1) lack. The paper analyses Eq. 3.1, and so do we.
assumed:
  - Eq. 3.9 is garbled in our copy, so the formula for R0 is taken from the sensitivity section, which repeats it.
  - In our copy x4 has a factor lambda, which would make it 0. It is read without one, like x1 to x3.
  - The treatment rates of Figure 3.3 are not printed. We try w1 = 1.8 and w2 = 2, which the printed endemic point fits, and then 10000 for both.
  - Eq. 3.1 writes a partial-derivative sign for delta in two places, and gives lambda in counts. Both are read as in Eq. 2.1, in proportions.

model:
  where: Eq. 3.1
  states:
    s1: susceptible
    e1: latent TB
    i1: active TB
    r1: recovered
    s2: susceptible with diabetes
    e2: latent TB with diabetes
    i2: active TB with diabetes
    r2: recovered with diabetes
    t: in treatment
  equations:
    s1: mu - (alpha + mu + lambda)*s1
    e1: (1 - p1)*lambda*s1 - (alpha + mu + sigma1 + psi1)*e1
    i1: p1*lambda*s1 + sigma1*e1 + (1 - q)*delta1*t - (mu + d1 + tau*alpha + w1 + n1)*i1
    r1: n1*i1 + q*delta1*t - (alpha + mu)*r1
    s2: alpha*s1 - (mu + theta*lambda)*s2
    e2: alpha*e1 + theta*(1 - p2)*lambda*s2 - (mu + theta*sigma2 + psi2)*e2
    i2: tau*alpha*i1 + theta*p2*lambda*s2 + theta*sigma2*e2 + theta*(1 - q)*delta2*t - (mu + d2 + w2 + n2)*i2
    r2: alpha*r1 + n2*i2 + q*delta2*t - mu*r2
    t: w1*i1 + w2*i2 + psi1*e1 + psi2*e2 - mu*t
  define:
    lambda: beta*(i1 + epsilon*i2)
    # After Eq. 3.8, with s1 and s2 at the disease-free point of Eq. 3.2.
    x1: (1 - p1)*mu/(alpha + mu)
    x2: p1*mu/(alpha + mu)
    x3: theta*(1 - p2)*alpha/(alpha + mu)
    x4: theta*p2*alpha/(alpha + mu)
    y1: alpha + mu + sigma1 + psi1
    y2: (mu + d1) - tau*alpha - w1 - n1
    y3: mu + theta*sigma2 + psi2
    y4: (mu + d2) - w2 - n2
    # The diagonal of the Jacobians, which the paper calls c and f.
    c: (mu + d1) + tau*alpha + w1 + n1
    f: mu + d2 + w2 + n2
    total: s1 + e1 + i1 + r1 + s2 + e2 + i2 + r2 + t
    # Ours: the paper's formula with c and f in place of y2 and y4, which is the next-generation R0.
    R_c: >-
      beta*(alpha*epsilon*sigma1*tau*x1*y3 + alpha*epsilon*sigma2*theta*x1*c + alpha*epsilon*tau*x2*y1*y3
      + epsilon*sigma2*theta*x3*y1*c + epsilon*x4*y1*c*y3 + sigma1*x1*y3*f + x2*y1*y3*f)/(y1*c*y3*f)

parameters:
  beta: {value: 2, about: contact rate, where: Text before Figure 3.1}
  mu: {value: 0.02, about: birth and natural death rate, where: Table 2.1}
  alpha: {value: 0.3, about: rate of acquiring diabetes, where: Table 2.1}
  epsilon: {value: 0.8806, about: relative infectiousness with diabetes, where: Text before Figure 3.1}
  psi1: {value: 0.61, about: treatment rate of latent TB, where: Table 2.1}
  psi2: {value: 0.45, about: treatment rate of latent TB with diabetes, where: Table 2.1}
  w1: {value: 0.55, about: treatment rate of active TB, where: Table 2.1}
  w2: {value: 0.7, about: treatment rate of active TB with diabetes, where: Table 2.1}
  q: {value: 0.94, about: share of the treated who are cured, where: Table 2.1}
  delta1: {value: 0.14, about: rate of ending treatment, where: Table 2.1}
  delta2: {value: 0.33, about: rate of ending treatment with diabetes, where: Table 2.1}
  n1: {value: 1.07, about: natural recovery rate, where: Table 2.1}
  n2: {value: 0.05, about: natural recovery rate with diabetes, where: Table 2.1}
  sigma1: {value: 0.38, about: rate of activation, where: Table 2.1}
  sigma2: {value: 0.86, about: rate of activation with diabetes, where: Table 2.1}
  p1: {value: 0.4, about: share who progress fast, where: Table 2.1}
  p2: {value: 0.8, about: share who progress fast with diabetes, where: Table 2.1}
  d1: {value: 0.73, about: death rate from TB, where: Table 2.1}
  d2: {value: 0.58, about: death rate from TB with diabetes, where: Table 2.1}
  theta: {value: 2, about: factor by which diabetes speeds TB, where: Table 2.1}
  tau: {value: 1.01, about: factor by which TB speeds diabetes, where: Table 2.1}

initial:
  s1: {value: 0.5, assumed: true}
  i1: {value: 0.1, assumed: true}
  s2: {value: 0.3, assumed: true}
  i2: {value: 0.1, assumed: true}
scenarios:
  high: {about: high contact, where: Figure 3.1}
  low: {about: low contact, where: Figure 3.2, parameters: {beta: {value: 1, where: Text before Figure 3.2}}}
  table: {about: the fitted contact rate, where: Table 2.1, parameters: {beta: {value: 1.2, where: Table 2.1}}}
  repaired:
    ours: true
    about: low contact, with the missing outflow from t
    parameters: {beta: 1}
    equations: {t: w1*i1 + w2*i2 + psi1*e1 + psi2*e2 - (mu + delta1 + q*delta2 + theta*(1 - q)*delta2)*t}

r0:
  infected: [e1, i1, e2, i2]
  new_infections:
    e1: (1 - p1)*lambda*s1
    i1: p1*lambda*s1
    e2: theta*(1 - p2)*lambda*s2
    i2: theta*p2*lambda*s2
  published: >-
    beta*(alpha*epsilon*sigma1*tau*x1*y3 + alpha*epsilon*sigma2*theta*x1*y2 + alpha*epsilon*tau*x2*y1*y3
    + epsilon*sigma2*theta*x3*y1*y2 + epsilon*x4*y1*y2*y3 + sigma1*x1*y3*y4 + x2*y1*y3*y4)/(y1*y2*y3*y4)
  where: Eq. 3.9
  note: The paper prints no value of R0. Its Jacobians have the same two groups with plus signs.
  expect: diverges

claims:
  - {id: dfe-formula, where: Eq. 3.2, of: dfe, formula: [mu/(alpha + mu), 0, 0, 0, alpha/(alpha + mu), 0, 0, 0, 0]}
  - id: endemic-formula
    where: Eq. 3.3
    says: Each entry of the endemic point, in terms of the others.
    of: endemic
    formula:
      - mu/(alpha + mu + lambda)
      - (1 - p1)*lambda*s1/y1
      - (p1*lambda*s1 + sigma1*e1 + (1 - q)*delta1*t)/c
      - (n1*i1 + q*delta1*t)/(alpha + mu)
      - alpha*s1/(mu + theta*lambda)
      - (alpha*e1 + theta*(1 - p2)*lambda*s2)/y3
      - (tau*alpha*i1 + theta*p2*lambda*s2 + theta*sigma2*e2 + theta*(1 - q)*delta2*t)/f
      - (alpha*r1 + n2*i2 + q*delta2*t)/mu
      - (w1*i1 + w2*i2 + psi1*e1 + psi2*e2)/mu
  - id: jacobian-dfe
    where: Before Eq. 3.4
    of: jacobian(dfe)
    formula:
      - [-(alpha + mu), 0, 0, 0, 0, 0, 0, 0, 0]
      - [0, -y1, 0, 0, 0, 0, 0, 0, 0]
      - [0, sigma1, -c, 0, 0, 0, 0, 0, (1 - q)*delta1]
      - [0, 0, n1, -(alpha + mu), 0, 0, 0, 0, q*delta1]
      - [alpha, 0, 0, 0, _, 0, 0, 0, 0]
      - [0, alpha, 0, 0, 0, -y3, 0, 0, 0]
      - [0, 0, tau*alpha, 0, 0, theta*sigma2, -f, 0, theta*(1 - q)*delta2]
      - [0, 0, 0, alpha, 0, 0, n2, -mu, q*delta2]
      - [0, psi1, w1, 0, 0, psi2, w2, 0, -mu]
    note: >-
      The matrix treats λ as a constant, so its columns for i1 and i2 lack the infection terms. The one
      at the endemic point does the same. The fifth diagonal entry has no minus sign in our copy, and is left out.
    expect: diverges
  - id: matrix-f
    where: Eq. 3.7
    of: F
    formula:
      - [0, x1*beta, 0, x1*beta*epsilon]
      - [0, x2*beta, 0, x2*beta*epsilon]
      - [0, x3*beta, 0, x3*beta*epsilon]
      - [0, x4*beta, 0, x4*beta*epsilon]
  - id: matrix-v
    where: Eq. 3.8
    of: V
    formula:
      - [y1, 0, 0, 0]
      - [-sigma1, y2, 0, 0]
      - [-alpha, 0, y3, 0]
      - [0, -tau*alpha, -theta*sigma2, y4]
    note: The formula for R0 is built on it.
    expect: diverges
  - {id: index-beta, where: Sensitivity section, of: sensitivity(beta), is: 1}
  - {id: index-w1, where: Sensitivity section, of: sensitivity(w1), is: < 0}
  - {id: index-w2, where: Sensitivity section, of: sensitivity(w2), is: < 0}
  - id: endemic-point
    where: Before Figure 3.1
    scenario: high
    of: endemic
    is: [-1.9637, 0.0681, 0.0158, -4.4902, 0.5867, -0.0055, -0.0521, -35.3220, -1.8347]
    note: The states are shares of the population, so they should lie between 0 and 1.
    expect: diverges
  - id: eigenvalues-endemic
    where: Before Figure 3.1
    scenario: high
    of: eigenvalues(endemic)
    is: [-0.02, -0.05, -4.38, -2.67, -1.23, -1.23, -0.01, -0.01, -0.15]
    note: The paper concludes from these that the endemic point is stable.
    expect: diverges
  - id: dfe-point
    where: Before Figure 3.2
    scenario: low
    of: dfe
    is: [0.4, 0, 0, 0, 0.6, 0, 0, 0, 0]
    note: The paper's own Eq. 3.2 gives the recomputed point.
    expect: diverges
  - id: eigenvalues-dfe
    where: Before Figure 3.2
    scenario: low
    of: eigenvalues(dfe)
    is: [-0.02, -0.05, -0.02, -0.05, -11.69, -0.05, -0.98, -1.28, -2.63]
    note: >-
      The paper concludes from these that the infection dies out. As a hypothesis, α = 0.03, w1 = 10, w2 = 2 and
      Table 2.1's β = 1.2 give all nine sizes, truncated; but one that is printed as −0.05 is then +0.0547.
    expect: diverges
  - id: dfe-stable
    where: Conclusion
    of: stability(dfe)
    is: stable
    when: R0 < 1
    note: The paper's formula is negative at its own parameters.
    expect: diverges
  - id: dfe-unstable
    where: Conclusion
    of: stability(dfe)
    is: unstable
    when: R0 > 1
    note: The same signs can also make the formula too large.
    expect: diverges
  - {id: endemic-exists, where: Conclusion, scenario: high, of: endemic, is: exists, expect: diverges}
  - {id: limit-high, where: Figure 3.1, scenario: high, of: limit, is: endemic, expect: diverges}
  - {id: limit-low, where: Figure 3.2, scenario: low, of: limit, is: dfe, expect: diverges}
  - id: treatment-eliminates
    where: Figure 3.3
    says: With treatment raised
    scenario: low
    parameters: {w1: 1.8, w2: 2}
    of: stability(dfe)
    is: stable
    note: The next-generation R0 is 0.609 there.
    expect: diverges
  - id: treatment-unlimited
    where: Conclusion
    says: With treatment at once
    scenario: low
    parameters: {w1: 10000, w2: 10000}
    of: stability(dfe)
    is: stable
    note: This is no better, so the verdict does not hang on our choice of rates.
    expect: diverges
  - {id: shares-sum, where: Section 3, says: "The states are shares of one population, so their total stays within 1.", of: invariant(total <= 1), is: holds, expect: diverges}
  - id: epsilon-above-1
    where: Section 2
    says: The relative infectiousness with diabetes
    of: epsilon
    is: "> 1"
    note: Both simulations use 0.8806.
    expect: diverges
  - id: diabetes-slower
    where: Figure 3.2
    says: Active TB falls more slowly with diabetes, by i2/i1 at time 10
    scenario: low
    of: at(i2, 10)/at(i1, 10)
    is: "> 1"

  # Our own checks.
  - id: dfe-stable-corrected
    ours: true
    says: Below the threshold the disease-free point is stable, with the signs in the formula for R0 put right.
    of: stability(dfe)
    is: stable
    when: R_c < 1
    note: It still fails, because people return from treatment to active TB by a route that R0 does not count.
    expect: diverges
  - id: dfe-unstable-corrected
    ours: true
    says: Above the threshold the disease-free point is unstable, with the signs in the formula for R0 put right.
    of: stability(dfe)
    is: unstable
    when: R_c > 1
  - id: growth-without-contact
    ours: true
    says: The leading disease-free eigenvalue with no contact at all
    parameters: {beta: 0}
    of: eigenvalues(dfe)
    is: [0.00271, _, _, _, _, _, _, _, _]
  - {id: total-at-10, ours: true, says: The total of the shares at time 10, scenario: low, of: "at(total, 10)", is: 1.65}
  - {id: w1-alone, ours: true, says: R0 as w1 alone grows without bound, scenario: low, parameters: {w1: 1000000}, of: R0, is: 1.175}
  - id: eigenvalues-dfe-hypothesis
    ours: true
    says: Disease-free eigenvalues with the printed sizes
    scenario: table
    parameters: {alpha: 0.03, w1: 10, w2: 2}
    of: eigenvalues(dfe)
    is: [0.0547, -0.020, -0.020, -0.050, -0.050, -0.987, -1.287, -2.631, -11.693]
  - id: repaired-low
    says: With the missing outflow, the disease-free point just above w2 = 1.067
    scenario: repaired
    parameters: {w2: 1.068}
    of: stability(dfe)
    is: stable
  - id: repaired-high
    says: Likewise at high contact, just above w2 = 2.939
    scenario: repaired
    parameters: {beta: 2, w2: 2.940}
    of: stability(dfe)
    is: stable

conclusions:
  - id: treatment-ends-tb
    says: More treatment turns endemic TB into none
    where: Abstract, Figure 3.3, Section 4
    rests_on: [treatment-eliminates, treatment-unlimited]
    note: It does hold once the equation of t has its missing outflow.
  - id: endemic-stable
    says: There is a stable endemic point
    where: Before Figure 3.1, Section 4
    rests_on: [endemic-point, endemic-exists, eigenvalues-endemic]
  - id: threshold
    says: The disease-free point is stable exactly when R0 < 1
    where: Abstract, Section 4
    rests_on: [dfe-stable, dfe-unstable, r0-formula]
    note: With the formula's signs put right it still fails, through the missing outflow.
  - id: sensitivity
    says: R0 rises with beta, and falls with w1 and w2
    where: Section 4
    rests_on: [index-beta, index-w1, index-w2]

causes:
  - title: The equation of t never loses those who leave treatment
    says: >-
      Four terms of Eq. 3.1 move people from t to i1, r1, i2 and r2, but the equation of t has only natural death as an outflow.
      Infection therefore grows even with no contact, at the rate 0.00271, and every run is unbounded.
    claims: [treatment-eliminates, treatment-unlimited, endemic-exists, limit-high, limit-low, shares-sum]
    findings: [unbounded-growth, infected-incomplete, r0-not-threshold]
    repair: Subtract (delta1 + q*delta2 + theta*(1 - q)*delta2)*t in the equation of t, and count t among the infected states in R0.
  - title: Two entries of V have minus signs for plus, and R0 inherits them
    says: In y2 and y4 the rates of leaving i1 and i2 are subtracted. The formula for R0 then gives -21.10 where the next-generation matrix gives 2.382.
    claims: [r0-formula, matrix-v, dfe-stable, dfe-unstable]
    repair: Write y2 = mu + d1 + tau*alpha + w1 + n1 and y4 = mu + d2 + w2 + n2, as the Jacobians do.
  - title: The printed points seem to come from other parameters, and some signs differ
    says: >-
      The disease-free point and 8 of the 9 endemic entries fit alpha = 0.03, where Table 2.1 has 0.3, with higher treatment rates.
      Even then six of those entries are negative, and both lists of eigenvalues print a positive one as negative.
    claims: [endemic-point, eigenvalues-endemic, eigenvalues-dfe, dfe-point]
    repair: State the parameters that were used, and compute both examples again with the corrected model.
  - title: The Jacobians treat lambda as a constant
    says: Their columns for i1 and i2 lack the infection terms, so that the entry for i2 is -1.35 where the equations give +1.29.
    claims: [jacobian-dfe]
    repair: Differentiate lambda with respect to i1 and i2.
  - title: Section 2 has epsilon above 1, but the simulations use 0.8806
    claims: [epsilon-above-1]
    repair: Make the two agree.

figures:
  - id: figure-3.1
    where: Figure 3.1
    kind: trajectory
    title: The susceptible and the actively infected under high contact. The paper describes a stable endemic point; the equations give growth without bound.
    assumed: &start The start and the length of the run are ours.
    scenario: high
    until: 20
    panels: &two-scales
      - {title: the start, states: [s1, s2, i1, i2]}
      - {title: the long term, states: [s1, s2, i1, i2, t], until: 600, log: true}
  - id: figure-3.2
    where: Figure 3.2
    kind: trajectory
    title: The same under low contact. The paper describes the infection dying out; in the equations it grows again.
    assumed: *start
    scenario: low
    until: 20
    panels: *two-scales
  - id: figure-3.3
    where: Figure 3.3
    kind: trajectory
    title: >-
      Active TB as its treatment rate rises, without diabetes and with it. More treatment lowers it at first, as the paper says (a, b),
      but every curve turns upward, and in the long term more treatment gives more TB (c, d).
    assumed: The start, the lengths of the runs, the low contact rate and the treatment rates are ours.
    scenario: low
    until: 10
    panels:
      - &without {states: [i1], vary: {w1: [0.55, 1.2, 1.8]}}
      - &with {states: [i2], vary: {w2: [0.7, 1.4, 2]}}
      - {<<: *without, title: the long term, until: 600, log: true}
      - {<<: *with, title: the long term, until: 600, log: true}
  - id: flows
    ours: true
    kind: diagram
    title: The flows of Eq. 3.1. The four dashed arrows out of treatment are gains that the equation of t never loses.
  - id: control
    ours: true
    kind: contour
    title: R0 falls below 1 with less contact or more treatment, and yet infection grows over the whole map.
    over: {beta: [0.5, 2.5], w2: [0.2, 3]}
  - id: repaired
    ours: true
    kind: bifurcation
    title: With the missing outflow, at beta = 1, treatment does end the infection once w2 passes 1.067. R0 reaches 1 a little sooner, as it leaves out the return from treatment.
    scenario: repaired
    parameter: w2
    range: [0.5, 1.5]
    states: [i2]
