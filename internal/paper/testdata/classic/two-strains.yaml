# Competitive exclusion: an endemic state for each strain, and only the stronger is stable.
spec: 1
model:
  equations:
    S: mu - b1*S*I1 - b2*S*I2 - mu*S
    I1: b1*S*I1 - (g1 + mu)*I1
    I2: b2*S*I2 - (g2 + mu)*I2
parameters: {mu: 0.1, b1: 1.2, b2: 1, g1: 0.2, g2: 0.4}
initial: {S: 0.9, I1: 0.01, I2: 0.09}
r0: {infected: [I1, I2], published: "max(b1/(g1 + mu), b2/(g2 + mu))"}
claims:
  - {of: endemic, is: [0.25000, 0.25000, 0]}
  - {of: endemic, is: [0.50000, 0, 0.10000]}
  - {of: endemic.S, formula: 1/R0}
  - {of: limit, is: [0.25000, 0.25000, 0]}
  - {of: sensitivity(b2), is: 0.0000}
  - {of: endemic, formula: [(g2 + mu)/b2, 0, mu/(g2 + mu) - mu/b2]}
  - {of: "sensitivity(b1, endemic.I1)", is: 0.333333}
