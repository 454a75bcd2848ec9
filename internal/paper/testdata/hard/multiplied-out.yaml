# The negative term is part of the incidence, not a way out of infection.
spec: 1
model:
  equations:
    S: L - b*S*I - (mu+v)*S
    V: v*S - b*V*I + e*b*V*I - mu*V
    I: b*S*I + b*V*I - e*b*V*I - (g+mu)*I
parameters: {L: 10, b: 0.002, mu: 0.02, v: 0.02, e: 0.8, g: 0.3}
r0:
  infected: [I]
  published: b*L*(mu+(1-e)*v)/(mu*(mu+v)*(g+mu))
claims:
  - {of: R0, is: 1.875}
