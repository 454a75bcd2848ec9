# An invented model: SIR in which a lockdown starts at 1,000 cases and ends at 200. The claimed numbers are from
# SciPy's solve_ivp, with events.
spec: 1
title: Lockdowns on and off
model:
  time: days
  states: {S: susceptible, I: infectious, R: recovered}
  equations:
    S: -contact*beta*S*I/N
    I: contact*beta*S*I/N - gamma*I
    R: gamma*I
parameters: {beta: 0.4, gamma: 0.2, N: 100000, contact: 1, lockdowns: 0}
initial: {S: N - 10, I: 10}
scenarios:
  triggered:
    changes:
      - {when: I > 1000, parameters: {contact: 0.25, lockdowns: lockdowns + 1}}
      - {when: I < 200, parameters: {contact: 1}}
r0: {infected: [I]}
claims:
  - {id: peak, of: peak(I), until: 365, is: 1000}
  - {id: spared, of: "at(S, 365)", is: 64628}
  - {id: lockdowns, of: "at(lockdowns, 365)", is: 13}
figures:
  - {id: run, kind: trajectory, states: [I], until: 700}
