# Each formula is for one endemic state, with predators or without.
spec: 1
model:
  equations:
    S: r*S*(1-(S+I)/K) - beta*S*I
    I: beta*S*I - c*I - a*I*P/(h+I)
    P: e*a*I*P/(h+I) - d*P
parameters: {r: 1.2, K: 45, beta: 0.06, c: 0.48, a: 0.7, h: 15, e: 0.4, d: 0.09}
r0:
  infected: [I]
claims:
  - {of: endemic, formula: [c/beta, r*(K*beta - c)/(beta*(r + K*beta)), 0]}
  - {of: endemic.I, formula: d*h/(e*a - d)}
