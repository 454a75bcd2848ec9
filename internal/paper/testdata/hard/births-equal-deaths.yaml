# With b and d apart nothing rests, so the indices are those of R0 in the population as it is.
spec: 1
model:
  define: {N: S+I+R}
  equations:
    S: b*N-beta*S*I/N-d*S
    I: beta*S*I/N-(g+d)*I
    R: g*I-d*R
parameters: {b: 0.02, d: 0.02, beta: 0.9, g: 0.3}
r0:
  infected: [I]
  published: beta/(g+d)
initial: {S: 990, I: 10, R: 0}
claims:
  - {of: R0, is: 2.8125}
  - {of: sensitivity(d), is: -0.0625}
  - {of: sensitivity(b), is: 0.000}
