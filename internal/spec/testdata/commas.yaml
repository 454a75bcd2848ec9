spec: 1
model:
  equations: {x: a*b*c*x}
parameters:
  a: 0,75
  b: 1,000 #! 6 numbers: decimal-comma
  c: 10.000 #! 6 numbers: decimal-comma
figures:
  - {kind: trajectory, until: 1, vary: {a: [0,1, 0,2]}} #! 45 quote each number
  - {kind: trajectory, until: 1, vary: {a: [0,1,0,2]}} #! 49 quote each one
claims:
  - {of: R0, is: 2.4–2.6} #! 18 a range such as 3 to 5
initial: {x: 7-14} #! 14 looks like a range
