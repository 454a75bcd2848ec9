# findings: infected-incomplete
spec: 1
model:
  equations: {S: mu - beta*S*I - mu*S, E: beta*S*I - (sigma + mu)*E, I: sigma*E - (gamma + mu)*I}
parameters: {mu: 0.02, beta: 0.5, sigma: 0.2, gamma: 0.1}
r0: {infected: [I]}
claims:
  - {of: R0, is: 3.788, expect: undecided}
