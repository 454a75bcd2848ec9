# findings: unbounded-growth
# I = 1/(1 - exp(t)/2) passes infinity at t = log(2).
spec: 1
model:
  equations: {I: I^2 - I}
initial: {I: 2}
r0: {infected: [I]}
claims:
  - {of: limit, is: unbounded}
  - {of: "at(I, 1)", is: 5, expect: undecided}
  - {of: peak(I), is: 5, expect: undecided}
figures: [{kind: trajectory, until: 1}]
