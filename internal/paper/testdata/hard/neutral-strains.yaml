# A line of endemic states.
spec: 1
model:
  define: {T: I+J}
  equations:
    S: mu-b*S*(I+J)-mu*S
    I: b*S*I-(g+mu)*I
    J: b*S*J-(g+mu)*J
parameters: {mu: 0.1, b: 1, g: 0.15}
r0:
  infected: [I,J]
initial: {S: 0.7, I: 0.1, J: 0.2}
claims:
  - {of: R0, is: 4.00}
  - {of: endemic, is: [0.250, 0.100, 0.200]}
  - {of: endemic.S, is: 0.250}
  - {of: limit, is: [0.250, 0.100, 0.200]}
  - {of: endemic.T, is: 0.300}
  - {of: endemic.I, is: 0.100, expect: undecided}
  - {of: sensitivity(b), is: 1.000, expect: undecided}
