# A draft. Compare it with the paper, replace each ?, and delete each check once it is settled.
# check: the paper has 2 systems; choose another with --system N
# 1: S, I (Eq. 1), drafted here
# 2: lambda_1, lambda_2 (Section 1)
spec: 1
model:
  where: Eq. 1
  equations:
    S: pi - (1 - u_1)*beta*S*I - mu*S
    I: (1 - u_1)*beta*S*I - (mu + gamma + u_2)*I
parameters:
  pi: {value: 0.02, unit: per day, where: Section 2}
  u_1: ?  # check: a control; give its level where it is not optimised, usually 0
  beta: {value: 0.6, where: Section 2}
  mu: {value: 0.02, unit: per day, where: Section 2}
  gamma: {value: 1/5, unit: 1/day, where: Section 2}
  u_2: ?  # check: a control; give its level where it is not optimised, usually 0
  A: {value: 10, where: Section 2}
  B_1: {value: 1, where: Section 2}
  B_2: {value: 1, where: Section 2}
initial:
  S: 0.9
  I: 1 - S
control:
  until: 100
  minimise: A*I + B_1/2*u_1^2 + 1/2*B_2*u_2^2
  bounds:
    u_1: [0, 0.9]
    u_2: [0, 0.9]
scenarios:
  base: {}
  optimised: {optimise: [u_1, u_2]}
r0:
  infected: [I]  # check: inferred from the equations
