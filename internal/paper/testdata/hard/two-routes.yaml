# Either route alone keeps R0 above 1, so no single parameter reaches the threshold.
spec: 1
model:
  equations: {S: 1 - (a*E + b*I)*S - S, E: (a*E + b*I)*S - 3*E, I: 2*E - 2*I}
parameters: {a: 6, b: 9}
r0: {infected: [E, I], published: (a + b)/3}
claims:
  - {of: direction, is: forward}
  - {of: critical(a), is: 1, expect: undecided}
