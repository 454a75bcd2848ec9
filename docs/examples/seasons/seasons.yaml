# An invented model: SEIR with seasonal contacts, whose averaged R0 is above 1 although the infection dies out.
# The claimed numbers are from SciPy, by integrating the monodromy matrix.
spec: 1
title: Seasonal contacts
model:
  time: days
  period: 365
  states: {S: susceptible, E: exposed, I: infectious, R: recovered}
  define:
    beta: b0*(1 + b1*cos(2*pi*t/365))
  equations:
    S: mu - beta*S*I - mu*S
    E: beta*S*I - (sigma + mu)*E
    I: sigma*E - (gamma + mu)*I
    R: gamma*I - mu*R
parameters:
  b0: {value: 0.105, about: mean contact rate}
  b1: {value: 0.9, about: strength of the seasons}
  sigma: 1/20
  gamma: 1/10
  mu: 1/25000
initial: {S: 0.999, I: 0.001}
r0: {infected: [E, I]}
claims:
  - {id: r0, of: R0, is: 0.93753}
  - {id: averaged, of: R0_averaged, formula: b0*sigma/((sigma + mu)*(gamma + mu))}
  - {id: multiplier, of: "multipliers(dfe, E, I)", is: [0.46944, _]}
  - {id: threshold, of: critical(b0), is: 0.111997}
  - {id: index, of: sensitivity(b1), is: -0.2952}
  - {id: dies-out, of: stability(dfe), is: stable, when: R0 < 1}
  - {id: averaged-as-r0, says: The infection persists., of: R0, is: 1.049, expect: diverges}
figures:
  - {id: run, kind: trajectory, states: [E, I], until: 1825, log: true}
