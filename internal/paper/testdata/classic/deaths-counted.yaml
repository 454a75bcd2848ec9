# D and C only add up flows, so they never rest while infection lasts.
spec: 1
model:
  define: {N: S + I + R}
  equations:
    C: beta*S*I/N
    S: Lambda - beta*S*I/N - mu*S
    I: beta*S*I/N - (gamma + mu + d)*I
    R: gamma*I - mu*R
    D: d*I
parameters: {Lambda: 10, mu: 0.01, beta: 0.6, gamma: 0.15, d: 0.04}
initial: {S: 990, I: 10}
r0: {infected: [I], published: beta/(gamma + mu + d)}
claims:
  - {of: endemic.I, formula: Lambda*(R0 - 1)/((gamma + mu + d)*R0 - d)}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: limit, is: endemic}
  - {of: endemic.D, is: 5, expect: undecided}
