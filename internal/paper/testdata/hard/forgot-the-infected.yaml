spec: 1
model:
  equations: {S: - beta*S*I, I: beta*S*I - gamma*I}
parameters: {beta: 0.003, gamma: 0.1}
initial: {S: 99}
r0: {infected: [I]}
claims:
  - {of: peak(I), is: 30, expect: undecided}
