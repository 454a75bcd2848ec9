# An invented model: SIRS in which immunity lasts a fixed time. The claimed numbers are from SciPy: the runs by the
# method of steps, and the critical delay by solving the characteristic equation on the imaginary axis.
spec: 1
title: Immunity of fixed length
model:
  time: days
  states: {S: susceptible, I: infectious, R: immune}
  define:
    waning: gamma*exp(-mu*tau)*I(t - tau)
  equations:
    S: mu - beta*S*I - mu*S + waning
    I: beta*S*I - (gamma + mu)*I
    R: gamma*I - waning - mu*R
parameters:
  beta: 0.5
  gamma: 0.2
  mu: 0.002
  tau: {value: 20, unit: days, about: length of immunity}
initial: {S: 0.99, I: 0.01}
history: {I: 0}
scenarios:
  short: {}
  long: {parameters: {tau: 60}}
r0:
  infected: [I]
  published: beta/(gamma + mu)
claims:
  - {id: endemic, of: endemic.I, formula: mu*(1 - 1/R0)/(gamma + mu - gamma*exp(-mu*tau))}
  - {id: critical-delay, of: hopf(tau), is: 32.759}
  - {id: stable, of: stability(endemic), is: stable}
  - {id: run, of: "at(I, 120)", is: 0.11865}
  - {id: run-long, scenario: long, of: "at(I, 120)", is: 0.11762}
  - {id: waves, scenario: long, of: limit, is: oscillates}
  - id: always-stable
    says: The endemic equilibrium is stable whenever it exists.
    of: stability(endemic)
    is: stable
    when: R0 > 1
    expect: diverges
figures:
  - {id: runs, kind: trajectory, scenarios: [short, long], states: [I], until: 600}
  - {id: branch, kind: bifurcation, parameter: tau, range: [1, 80], states: [I]}
