spec: 1
model:
  equations: {S: -beta*S*I/N, I: beta*S*I/N - gamma*I, R: gamma*I}
parameters: {beta: {value: 0.21, rounded: true}, gamma: 1/14, N: 1000}
initial: {S: 999, I: 1}
scenarios:
  base: {}
  exact: {parameters: {beta: {value: 0.21, rounded: false}}}
  edge: {parameters: {beta: 0.07}}
r0: {infected: [I]}
claims:
  - {of: R0, is: 2.94}
  - {of: R0, is: 3.00, expect: consistent}
  - {of: R0, is: 3.02, expect: diverges}
  - {of: R0, is: 3.10, expect: diverges}
  - {of: R0, is: 3.00, scenario: exact, expect: diverges}
  - {of: R0, is: 1.02, scenario: edge, expect: diverges} # reachable, but on the other side of 1
