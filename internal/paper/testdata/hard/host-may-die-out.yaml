# Where b <= mu the host does not persist, and the theorems are not meant for that.
spec: 1
model:
  equations:
    S: (b - mu)*S*(1 - S/K) - beta*S*I
    I: beta*S*I - (a + mu)*I
parameters: {b: 0.5, mu: 0.2, K: 100, beta: 0.02, a: 0.4}
r0:
  infected: [I]
  published: beta*K/(a + mu)
claims:
  - {of: dfe, formula: [K, 0]}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: stability(dfe), is: unstable, when: R0 > 1}
