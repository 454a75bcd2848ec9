spec: 1
model:
  equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
parameters: {mu: 0.1, beta: 0.3, gamma: 0.2}
initial: {S: 0.9, I: 0.1}
scenarios: {exactly: {}, barely: {parameters: {beta: 0.3000003}}}
r0: {infected: [I]}
claims:
  - {of: stability(dfe), is: marginal}
  - {of: stability(dfe), is: stable, expect: undecided}
  - {of: endemic, is: none}
  - {of: endemic.I, scenario: barely, is: 3.33333e-7}
  - {of: stability(endemic), scenario: barely, is: stable}
