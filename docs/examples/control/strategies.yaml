# An invented model: vaccination and treatment in an SEIR epidemic, with one planted slip in an adjoint equation.
# The claimed numbers are from the forward-backward sweep in bench/control.py, which uses SciPy.
spec: 1
title: Vaccination and treatment
model:
  time: days
  states: {S: susceptible, E: exposed, I: infectious, R: immune}
  define:
    N: S + E + I + R
  equations:
    S: Lambda - beta*S*I/N - (mu + u1)*S
    E: beta*S*I/N - (sigma + mu)*E
    I: sigma*E - (gamma + mu + d + u2)*I
    R: u1*S + (gamma + u2)*I - mu*R
parameters:
  Lambda: 2
  beta: 0.5
  sigma: 0.25
  gamma: 0.1
  mu: 0.0002
  d: {value: 0.01, about: deaths from the disease}
  u1: {value: 0, about: rate of vaccination}
  u2: {value: 0, about: rate of treatment}
  B1: {value: 40000, about: weight of vaccination}
  B2: {value: 8000, about: weight of treatment}
initial: {S: 9900, E: 60, I: 40}
r0: {infected: [E, I]}
control:
  until: 60
  bounds: {u1: [0, 0.1], u2: [0, 0.3]}
  minimise: I + B1/2*u1^2 + B2/2*u2^2
  costates: {S: l1, E: l2, I: l3, R: l4}
scenarios:
  none: {}
  vaccinate: {optimise: [u1]}
  treat: {optimise: [u2]}
  both: {optimise: [u1, u2]}
claims:
  - {id: cost, scenario: both, of: cost, is: 6067.50}
  - {id: eases-off, scenario: both, of: "at(u2, 20)", is: 0.0909}
  - {id: lower-peak, of: "in(both, peak(I))/peak(I)", is: < 0.05}
  - {id: rule-u1, of: optimal(u1), formula: "min(0.1, max(0, (l1 - l4)*S/B1))"}
  - {id: rule-u2, of: optimal(u2), formula: "min(0.3, max(0, (l3 - l4)*I/B2))"}
  - {id: adjoint-R, of: adjoint(R), formula: (l2 - l1)*beta*S*I/N^2 + mu*l4}
  - {id: adjoint-S, of: adjoint(S), formula: (l1 - l2)*beta*I/N + (mu + u1)*l1 - u1*l4, expect: diverges}
