# Three disease-free states. The paper means K, and takes A < K for granted.
spec: 1
model:
  equations:
    S: r*S*(S/A-1)*(1-S/K) - beta*S*I
    I: beta*S*I - c*I
parameters: {r: 0.2, A: 20, K: 100, beta: 0.01, c: 0.7}
r0:
  infected: [I]
  published: beta*K/c
claims:
  - {of: dfe.S, is: 100}
  - {of: dfe, formula: [K, 0]}
