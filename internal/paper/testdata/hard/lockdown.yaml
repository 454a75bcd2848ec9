# Linear, so each stretch between changes is an exponential.
spec: 1
model:
  equations: {I: beta*I - gamma*I}
parameters: {beta: 0.3, gamma: 0.1}
initial: {I: 1}
scenarios:
  lockdown: {changes: [{at: 30, parameters: {beta: 0.05}}]}
r0: {infected: [I]}
claims:
  - {of: R0, is: 3.000}
  - {of: peak(I), is: 403.42879}
  - {of: peak_time(I), is: 30.00000}
  - {of: "at(I, 50)", is: 148.41316}
  - {of: "sensitivity(gamma, at(I, 50))", is: -5.0000}
  - {of: limit, is: dfe}
