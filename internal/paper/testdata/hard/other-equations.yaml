# The published R0 is for the first scenario only.
spec: 1
model:
  define: {inc: beta*S*I}
  equations:
    S: L-inc-mu*S
    I: inc-(g+mu)*I
    R: g*I-mu*R
parameters: {L: 10, beta: 0.002, mu: 0.02, g: 0.3}
r0:
  infected: [I]
  published: beta*L/(mu*(g+mu))
scenarios: {a: {}, std: {define: {inc: beta*S*I/(S+I+R)}}, vac: {parameters: {v: 0.05}, equations: {S: L-inc-(mu+v)*S, R: v*S+g*I-mu*R}}}
claims:
  - {of: R0, is: 3.125}
  - {of: R0, is: 0.00625, scenario: std}
  - {of: R0, is: 0.893, scenario: vac}
  - {of: dfe, is: [142.86, 0, 357.14], scenario: vac}
  - {of: R0, formula: beta/(g+mu), scenario: std}
  - {of: R0, formula: beta*L/((mu+v)*(g+mu)), scenario: vac}
  - {of: stability(dfe), is: stable, when: R0 < 1, scenario: std}
  - {of: stability(dfe), is: unstable, when: R0 > 1, scenario: vac}
  - {of: endemic.I, formula: (mu+v)*(R0-1)/beta, scenario: vac}
  - {of: sensitivity(v), is: -0.714, scenario: vac}
