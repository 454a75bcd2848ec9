# Rosenzweig and MacArthur. The Hopf point is at K = h*(e*a + m)/(e*a - m).
spec: 1
model:
  equations: {x: r*x*(1 - x/K) - a*x*y/(h + x), y: e*a*x*y/(h + x) - m*y}
parameters: {r: 1, K: 4, a: 1, h: 1, e: 0.5, m: 0.25}
initial: {x: 2, y: 1}
r0: {infected: [y], published: e*a*K/((h + K)*m)}
claims:
  - {of: endemic.x, formula: m*h/(e*a - m)}
  - {of: stability(endemic), is: unstable}
  - {of: limit, is: oscillates}
  - {of: limit, is: endemic, expect: diverges}
  - {of: hopf(K), is: 3.000000}
  - {of: critical(K), is: 1.000000}
figures: [{kind: bifurcation, parameter: K, range: [0.5, 6]}, {kind: phase, states: [x, y], until: 100}]
