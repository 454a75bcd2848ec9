# Tien and Earn's SIWR: infection from people and from water, with a reservoir of 1e9 cells.
spec: 1
model:
  equations:
    S: mu*N - bI*S*I - bW*S*W - mu*S
    I: bI*S*I + bW*S*W - (gamma + mu)*I
    W: alpha*I - xi*W
    R: gamma*I - mu*R
parameters: {N: 10000, mu: 0.0001, bI: 0.00002, bW: 3e-14, gamma: 0.25, alpha: 1e8, xi: 0.1}
initial: {S: 9999, I: 1}
r0: {infected: [I, W], published: N*(bI + bW*alpha/xi)/(gamma + mu)}
claims:
  - {of: endemic.S, formula: N/R0}
  - {of: endemic.W, formula: alpha/xi*mu*N*(1 - 1/R0)/(gamma + mu)}
  - of: R0 # with shedding counted as new infection
    formula: (N*bI/(gamma + mu) + sqrt((N*bI/(gamma + mu))^2 + 4*N*bW*alpha/(xi*(gamma + mu))))/2
    expect: consistent
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: direction, is: forward}
