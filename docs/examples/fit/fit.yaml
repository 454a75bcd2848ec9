# An invented paper that fits an SEIR model to daily cases. The data are made up too: negative binomial
# counts, with k = 15, around the run at beta = 0.55, rho = 0.2 and I(0) = 12.
spec: 1
title: Fitting an outbreak's daily cases
model:
  time: day
  equations:
    S: -beta*S*I/N
    E: beta*S*I/N - sigma*E
    I: sigma*E - gamma*I
    R: gamma*I
parameters:
  beta: {value: 0.549, range: [0.1, 2], about: contact rate}
  rho: {value: 0.3, range: [0.01, 1], about: share of cases reported}
  sigma: 1/2
  gamma: 1/4
  N: 50000
initial: {S: N - I, E: 0, I: 14, R: 0}
r0: {infected: [E, I]}
data:
  reported: {file: cases.csv, time: date, start: 2024-01-08, observes: {cases: rho*new(sigma*E)}}
fit: {data: reported, estimate: [beta, rho, initial.I], loss: negative-binomial}
claims:
  - {id: beta, of: fitted(beta), is: 0.549}
  - {id: r0, of: fitted(R0), is: 2.19}
  - {id: seed, of: fitted(initial.I), is: 14.0, expect: consistent}
  - {id: reporting, of: fitted(rho), is: 0.30, expect: diverges}
