# N = L/mu, which the formula relies on and its index keeps.
spec: 1
model:
  equations:
    S: L-beta*S*I/N-mu*S
    I: beta*S*I/N-(g+mu)*I
parameters: {L: 10, beta: 0.9, mu: 0.02, g: 0.3, N: 500}
r0:
  infected: [I]
  published: beta/(g+mu)
claims:
  - {of: sensitivity(mu), is: -0.0625, expect: consistent}
