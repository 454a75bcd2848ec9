# With beta = gamma*(1 + cos(t)) and no depletion, I = exp(gamma*sin(t)).
spec: 1
model:
  define: {beta: gamma*(1 + cos(t))}
  equations: {I: beta*I - gamma*I}
parameters: {gamma: 0.5}
initial: {I: 1}
r0: {infected: [I]}
claims:
  - {of: "at(I, 30)", formula: exp(gamma*sin(t))}
  - {of: peak(I), is: 1.648721, until: 5}
  - {of: peak_time(I), is: 1.570796, until: 5}
  - {of: limit, is: oscillates}
  - {of: R0, is: 1, expect: undecided}
  - {of: stability(dfe), is: stable, expect: undecided}
  - {of: endemic.I, is: 1, expect: undecided}
figures: [{kind: trajectory, until: 50}]
