# p is a share, although only another parameter says so.
spec: 1
model:
  equations:
    S: q*L - beta*S*I - mu*S
    I: beta*S*I - (g + mu)*I
    V: p*L - mu*V
parameters: {L: 10, beta: 0.002, mu: 0.02, g: 0.3, p: 0.4, q: 1 - p}
r0:
  infected: [I]
  published: (1-p)*beta*L/(mu*(g+mu))
claims:
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: sensitivity(p), is: -0.667}
