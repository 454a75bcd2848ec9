# An invented model: SIR with births and deaths, and Caputo's derivative. The claimed numbers of the run are from the
# product trapezoid rule on a graded mesh, in NumPy.
spec: 1
title: SIR with memory
model:
  order: alpha
  states: {S: susceptible, I: infectious, R: recovered}
  equations:
    S: mu - beta*S*I - mu*S
    I: beta*S*I - (gamma + mu)*I
    R: gamma*I - mu*R
parameters:
  alpha: {value: 0.8, about: order of the derivative}
  beta: 0.5
  gamma: 0.1
  mu: 0.01
initial: {S: 0.99, I: 0.01}
r0:
  infected: [I]
  published: beta/(gamma + mu)
claims:
  - {id: stable, of: stability(endemic), is: stable, when: R0 > 1}
  - {id: peak, of: peak(I), is: 0.41921}
  - {id: peak-time, of: peak_time(I), is: 21.30}
  - {id: late, of: "at(I, 100)", is: 0.12735}
  - {id: settles, of: limit, is: endemic}
figures:
  - {id: orders, kind: trajectory, states: [I], until: 150, vary: {alpha: [0.6, 0.7, 0.8, 0.9, 1]}}
