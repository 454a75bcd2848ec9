# Only the equations are required.
spec: 1
model:
  equations: {x: x*(1 - x)*(x - a)}
parameters: {a: 0.3}
initial: {x: 0.5}
claims:
  - {of: limit, is: 1.0000}
  - {of: R0, is: 2, expect: undecided}
figures: [{kind: diagram}, {kind: bifurcation, parameter: a, range: [0.1, 2]}]
