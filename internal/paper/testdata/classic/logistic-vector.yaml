# Two disease-free states; the one that counts has vectors.
spec: 1
model:
  define: {M: U + W}
  equations:
    S: mu*N - a*S*W/N - mu*S + gamma*I
    I: a*S*W/N - (gamma + mu)*I
    U: r*M*(1 - M/K) - b*U*I/N - d*U
    W: b*U*I/N - d*W
parameters: {N: 1000, mu: 0.001, a: 0.2, gamma: 0.1, r: 0.5, K: 5000, b: 0.1, d: {value: 0.1, range: [0.01, 0.12]}}
initial: {S: 990, I: 10, U: 10}
r0: {infected: [I, W]}
claims:
  - {of: dfe, is: [1000.0, 0, 4000.0, 0]}
  - {of: dfe.U, formula: K*(1 - d/r), when: r > 1.05*d}
  - {of: R0, formula: sqrt(a*b*K*(1 - d/r)/(N*d*(gamma + mu))), when: r > 1.05*d}
  - {of: sensitivity(r), formula: d/(2*(r - d)), when: r > 1.05*d}
  - {of: endemic.M, is: 4000.00}
  - {of: stability(endemic), is: stable}
