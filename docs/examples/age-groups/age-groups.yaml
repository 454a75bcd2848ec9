# An invented model: SIR with births and deaths in four age groups that mix by a contact matrix.
# The claimed numbers are from NumPy and SciPy.
spec: 1
title: Four age groups
model:
  time: days
  indices: {i: [child, teen, adult, senior]}
  states: {S: susceptible, I: infectious, R: recovered}
  define:
    force[i]: beta*sum(j in i, C[i, j]*I[j]/N[j])
  equations:
    S[i]: mu*N[i] - force[i]*S[i] - mu*S[i]
    I[i]: force[i]*S[i] - (gamma + mu)*I[i]
    R[i]: gamma*I[i] - mu*R[i]
parameters:
  C: {file: contacts.csv, about: contacts a day}
  N: [1200, 900, 5000, 1900]
  beta: 0.03
  gamma: 0.2
  mu: 1/(80*365)
initial: {"S[i]": "N[i] - I[i]", "I[teen]": 1}
scenarios:
  open: {}
  schools-closed:
    parameters: {"C[child, child]": 1, "C[teen, teen]": 1}
r0: {infected: [I]}
claims:
  - {id: r0, of: R0, is: 1.9031}
  - {id: r0-closed, scenario: schools-closed, of: R0, is: 1.5201}
  - {id: peak, of: peak(I), until: 300, is: 983.9}
  - {id: teens, of: "sensitivity(C[teen, teen])", is: 0.2728}
figures:
  - {id: diagram, kind: diagram}
  - {id: totals, kind: trajectory, until: 150}
  - {id: by-age, kind: trajectory, until: 150, states: [I]}
