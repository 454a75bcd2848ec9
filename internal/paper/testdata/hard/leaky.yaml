# findings: constraint-broken unused-parameter
spec: 1
model:
  equations: {s: mu - beta*s*i - mu*s, i: beta*s*i - (gamma + mu + d)*i, r: gamma*i - mu*r}
  constraints: [s + i + r = 1]
parameters: {mu: 0.02, beta: 0.5, gamma: 0.1, d: 0.05, kappa: 3}
initial: {s: 0.99, i: 0.01}
r0: {infected: [i], published: beta/(gamma + mu + d)}
claims:
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: endemic.s, is: 0.3400}
