# p1 + p2 = 1 only because the table says so.
spec: 1
model:
  define: {N: S+E+I+A+R}
  equations:
    S: L - beta*S*I - mu*S
    E: beta*S*I - (k+mu)*E
    I: p1*k*E - (g+mu)*I
    A: p2*k*E - (g+mu)*A
    R: g*(I+A) - mu*R
parameters: {L: 10, beta: 0.002, mu: 0.02, g: 0.3, k: 0.2, p1: 0.6, p2: 0.4}
r0:
  infected: [E, I, A]
  published: beta*L/mu*k*p1/((k+mu)*(g+mu))
initial: {S: 400, E: 0, I: 10, A: 0, R: 0}
claims:
  - {of: limit.N, formula: L/mu}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: rate(N), formula: L - mu*N}
