# findings: unbounded-growth
# R never loses what S gains. The backward branch that this makes is only a symptom.
spec: 1
model:
  equations:
    S: L - beta*S*I - mu*S + w*R
    I: beta*S*I - (g + mu)*I
    R: g*I - mu*R
parameters: {L: 10, beta: 0.002, mu: 0.02, g: 0.3, w: 0.1}
r0:
  infected: [I]
initial: {S: 400, I: 10, R: 0}
