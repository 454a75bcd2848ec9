# SIRS with the susceptibles written as what is left.
spec: 1
model:
  equations: {I: beta*(N - I - R)*I/N - gamma*I, R: gamma*I - omega*R}
parameters: {beta: 0.5, gamma: 0.2, omega: 0.01, N: 1e6}
initial: {I: 10}
r0: {infected: [I], published: beta/gamma}
claims:
  - {of: endemic.I, formula: N*(1 - 1/R0)*omega/(omega + gamma)}
  - {of: rate(I), is: <= 0, when: R0 < 1}
  - {of: limit, is: endemic}
  - {of: R0, formula: 5.001*beta, expect: undecided} # gamma has been put in
  - {of: R0, formula: 5.5*beta, expect: diverges}
  - {of: R0, formula: 1.001*beta/gamma, expect: diverges}
