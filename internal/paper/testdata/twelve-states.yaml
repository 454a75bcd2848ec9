# A paper of the usual size: two doses of vaccine, quarantine, hospital care and a contaminated environment.
# Its numbers are from SymPy and SciPy (LSODA at 1e-11), apart from those that are expected to diverge.
spec: 1
model:
  define:
    N: S + V1 + V2 + E + Q + A + I + H + C + R
    force: beta*(I + etaA*A + etaH*H)/N + betaW*W/(K + W)
    k1: sigma + q + mu
    k2: alpha + mu
    k3: gA + mu
    k4: gI + h + dI + mu
    k5: gH + c + dH + mu
    k6: gC + dC + mu
    S0: Lambda/(nu + mu - w*kappa*nu/((kappa + mu)*(w + mu)))
    V10: nu*S0/(kappa + mu)
    V20: kappa*V10/(w + mu)
    exposed: S0 + (1 - e1)*V10 + (1 - e2)*V20
    tA: (1 - p)*sigma/(k1*k3)
    tI: p*sigma/(k1*k4)
    tH: (alpha*q/(k1*k2) + h*tI)/k5
  equations:
    S: Lambda - force*S - (nu + mu)*S + omega*R + w*V2
    V1: nu*S - (1 - e1)*force*V1 - (kappa + mu)*V1
    V2: kappa*V1 - (1 - e2)*force*V2 - (w + mu)*V2
    E: force*(S + (1 - e1)*V1 + (1 - e2)*V2) - k1*E
    Q: q*E - k2*Q
    A: (1 - p)*sigma*E - k3*A
    I: p*sigma*E - k4*I
    H: alpha*Q + h*I - k5*H
    C: c*H - k6*C
    R: gA*A + gI*I + gH*H + gC*C - (omega + mu)*R
    W: xA*A + xI*I - muW*W
    D: dI*I + dH*H + dC*C
parameters:
  Lambda: 40
  mu: 0.00004
  beta: 0.72
  betaW: 0.05
  K: 500000
  etaA: 0.45
  etaH: 0.1
  nu: 0.004
  kappa: 0.035
  w: 0.0055
  e1: 0.55
  e2: 0.85
  sigma: 0.2
  q: 0.05
  p: 0.6
  alpha: 0.14
  h: 0.04
  c: 0.03
  gA: 0.14
  gI: 0.1
  gH: 0.07
  gC: 0.05
  dI: 0.001
  dH: 0.006
  dC: 0.03
  omega: 0.004
  xA: 0.1
  xI: 0.3
  muW: 0.5
initial: {S: 999900, E: 60, A: 20, I: 20}
scenarios:
  base: {}
  distancing: {parameters: {beta: 0.4}}
  campaign: {parameters: {beta: 0.15, nu: 0.03}}
r0:
  infected: [E, Q, A, I, H, C, W]
  published: exposed*(beta*mu/Lambda*(tI + etaA*tA + etaH*tH) + betaW*(xA*tA + xI*tI)/(K*muW))
claims:
  - {scenario: base, of: R0, is: 2.3175}
  - {scenario: distancing, of: R0, is: 1.3577}
  - {scenario: campaign, of: R0, is: 0.2909}
  - {of: dfe, formula: [S0, V10, V20, 0, 0, 0, 0, 0, 0, 0, 0, 0]}
  - {of: sensitivity(beta), is: 0.9319}
  - {of: sensitivity(betaW), is: 0.0681}
  - {of: sensitivity(nu), is: -0.3175}
  - {of: sensitivity(e2), is: -0.5287}
  - {of: sensitivity(q), is: -0.1630}
  - {of: sensitivity(gI), is: -0.5309}
  - {of: sensitivity(h), is: -0.1872}
  - {of: sensitivity(p), is: 0.4274}
  - {of: sensitivity(muW), is: -0.0681}
  - {of: sensitivity(sigma), is: -0.1631, expect: diverges}
  - {of: sensitivity(w), is: 0.4172, expect: diverges}
  - {of: endemic, is: [58090, 6004.1, 31086, 2129.1, 760.17, 1216.3, 1811.5, 1686.9, 632.29, 124041, 1330.1, _]}
  - {of: endemic.H, is: 2209.9, expect: diverges}
  - {of: endemic.A, formula: (1 - p)*sigma*E/k3}
  - {of: endemic.W, formula: (xA*A + xI*I)/muW}
  - {of: endemic.C, formula: c*H/(gC + mu), expect: diverges}
  - {of: critical(beta), is: 0.2808}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: stability(dfe), is: unstable, when: R0 > 1}
  - {of: endemic, is: exists, when: R0 > 1}
  - {of: stability(dfe), is: unstable}
  - {of: stability(endemic), is: stable}
  - {of: stability(dfe), is: stable, scenario: campaign}
  - {of: limit, is: endemic}
  - {of: limit, is: dfe, scenario: campaign}
  - {of: eigenvalues(endemic), is: "< 0"}
  - {of: direction, is: forward}
  - {of: rate(N), formula: Lambda - mu*N - dI*I - dH*H - dC*C}
  - {of: stability(dfe), is: stable, when: beta < k4, expect: diverges}
  - {scenario: base, of: peak(H), until: 400, is: 67953}
  - {scenario: base, of: peak_time(H), until: 400, is: 75.8}
  - {scenario: base, of: "at(D, 365)", is: 73168}
  - {scenario: distancing, of: peak(H), until: 400, is: 21597}
  - {scenario: distancing, of: peak_time(H), until: 400, is: 144.1}
  - {scenario: distancing, of: "at(D, 365)", is: 39037}
figures:
  - {kind: diagram}
  - {kind: trajectory, scenarios: [base, distancing, campaign], states: [I, H, C], until: 400}
