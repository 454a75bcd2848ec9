# Vertical transmission, with births that balance deaths only because the table says so.
spec: 1
model:
  define: {N: S + I + R}
  equations:
    S: b*N - q*b*I - beta*S*I/N - mu*S
    I: beta*S*I/N + q*b*I - (gamma + mu)*I
    R: gamma*I - mu*R
parameters: {b: 0.02, mu: 0.02, q: {value: 0.3, range: [0, 1]}, beta: 0.5, gamma: 0.1}
initial: {S: 4990, I: 10}
r0: {infected: [I], published: (beta + q*b)/(gamma + mu)}
claims:
  - {of: dfe, is: [5000.0, 0, 0]}
  - {of: R0, formula: beta/(gamma + mu - q*b), expect: consistent}
  - {of: endemic.S, formula: 5000*(gamma + mu - q*b)/beta}
  - {of: stability(endemic), is: stable, when: R0 > 1}
