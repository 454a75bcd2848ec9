# A closed population with waning immunity: the Jacobian is singular everywhere.
spec: 1
model:
  equations: {S: -beta*S*I/N + omega*R, I: beta*S*I/N - gamma*I, R: gamma*I - omega*R}
parameters: {beta: 0.3, gamma: 0.1, omega: 0.05, N: 1000, I0: 1}
initial: {S: N - I0, I: I0}
r0: {infected: [I], published: beta/gamma}
claims:
  - {of: endemic, is: [333.33, 222.22, 444.44]}
  - {of: endemic, formula: [N/R0, N*(1 - 1/R0)*omega/(omega + gamma), N*(1 - 1/R0)*gamma/(omega + gamma)]}
  - {of: eigenvalues(endemic), is: [-0.05833 +- 0.08122i, 0]}
  - {of: eigenvalues(endemic), is: negative}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: sensitivity(N), is: 0.000000}
  - {of: "sensitivity(N, endemic.I)", is: 1.000000}
  - {of: "sensitivity(beta, endemic.I)", formula: 1/(R0 - 1)}
  - {of: direction, is: forward}
  - {of: limit, is: endemic}
