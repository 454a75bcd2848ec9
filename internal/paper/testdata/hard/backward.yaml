# findings: backward-bifurcation
# Saturating treatment. The endemic states solve 10b*I^2 + (10 - 9b)*I + 2.2 - b = 0.
spec: 1
model:
  equations: {I: b*(1 - I)*I - I - 1.2*I/(1 + 10*I)}
parameters: {b: 2}
initial: {I: 0.5}
scenarios:
  bistable: {}
  close: {parameters: {b: 1.739873}}
  above: {parameters: {b: 3}}
r0: {infected: [I]}
claims:
  - {of: R0, is: 0.90909}
  - {of: endemic, is: 0.026795}
  - {of: endemic.I, is: 0.373205}
  - {of: stability(endemic), is: stable}
  - {of: stability(dfe), is: stable}
  - {of: direction, is: backward}
  - {of: direction, is: forward, expect: diverges}
  - {of: fold(b), is: 1.739872}
  - {of: critical(b), is: 2.200000}
  - {of: endemic, is: none, when: R0 < 1, expect: diverges}
figures: [{kind: bifurcation, parameter: b, range: [1, 3]}]
