# The root (2000, -100) solves the equations, but it is no endemic equilibrium.
spec: 1
model:
  equations: {S: 10 - 0.05*S*I/1000 - 0.01*S, I: 0.05*S*I/1000 - 0.1*I}
r0: {infected: [I]}
claims:
  - {of: R0, is: 0.500}
  - {of: endemic, is: none}
  - {of: endemic, is: [2000, -100], expect: diverges}
