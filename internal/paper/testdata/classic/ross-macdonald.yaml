# Both states are infected, and no split is given.
spec: 1
model:
  equations: {H: a*M*(1 - H) - r*H, M: b*H*(1 - M) - mu*M}
parameters: {a: 0.3, r: 0.1, b: 0.2, mu: 0.15}
r0: {infected: [H, M]}
claims:
  - {of: R0, is: 2.000}
  - {of: R0, is: 4, expect: consistent}
  - {of: R0, formula: a*b/(r*mu), expect: consistent}
  - {of: sensitivity(a), is: 0.500}
  - {of: sensitivity(a), is: 1.00, expect: consistent}
  - {of: endemic, formula: [(a*b - r*mu)/(b*(a + r)), (a*b - r*mu)/(a*(b + mu))]}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: direction, is: forward}
