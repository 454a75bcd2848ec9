# Two closed groups that mix: R0 is the larger root of a quadratic.
spec: 1
model:
  equations:
    S1: -S1*(a*I1 + c*I2)/N1
    I1: S1*(a*I1 + c*I2)/N1 - g*I1
    R1: g*I1
    S2: -S2*(c*I1 + b*I2)/N2
    I2: S2*(c*I1 + b*I2)/N2 - g*I2
    R2: g*I2
parameters: {a: 0.4, b: 0.2, c: 0.1, g: 0.2, N1: 300, N2: 700}
initial: {S1: 250, I1: 10, R1: 40, S2: 700}
r0: {infected: [I1, I2], published: (a + b + sqrt((a - b)^2 + 4*c^2))/(2*g)}
claims:
  - {of: dfe, is: [300.0, 0, 0, 700.0, 0, 0]}
  - {of: endemic, is: none}
