# The gain hidden in -(b - mu)*N*I/K is no new infection.
spec: 1
model:
  define: {N: S+E+I}
  equations:
    S: b*N-(mu+(b-mu)*N/K)*S-beta*S*I
    E: beta*S*I-(s+mu+(b-mu)*N/K)*E
    I: s*E-(a+mu+(b-mu)*N/K)*I
parameters: {b: 1, mu: 0.5, K: 2, beta: 2, a: 0.3, s: 1}
r0:
  infected: [E,I]
claims:
  - {of: R0, is: 1.538}
