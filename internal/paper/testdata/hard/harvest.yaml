# These conditions are about whether the host persists.
spec: 1
model:
  equations:
    S: r*S*(1-S/K)-h*S-beta*S*I
    I: beta*S*I-c*I
parameters: {r: 1, K: 100, h: 0.2, beta: 0.01, c: 0.3}
r0:
  infected: [I]
initial: {S: 50, I: 1}
claims:
  - {of: limit.S, is: 0.000, when: h > r}
  - {of: dfe.S, is: "> 0", when: h < 2*r, expect: diverges}
