# R0 = b*L/mu*(p + (1 - p)*k/(k + mu))/(g + mu).
spec: 1
model:
  equations:
    S: L - b*S*I - mu*S
    E: (b - p*b)*S*I - (k+mu)*E
    I: p*b*S*I + k*E - (g + mu)*I
parameters: {L: 10, b: 0.002, p: 0.3, mu: 0.02, g: 0.3, k: 0.02}
r0:
  infected: [E, I]
claims:
  - {of: R0, is: 2.031}
