# The size and model of the boarding-school outbreak of 1978. The data are made up: the run at
# beta = 1.7 and gamma = 0.45, with normal errors of standard deviation 15, rounded.
spec: 1
model:
  equations:
    S: -beta*S*I/N
    I: beta*S*I/N - gamma*I
    R: gamma*I
parameters: {beta: 1.5, gamma: 0.5, N: 763}
initial: {S: 762, I: 1, R: 0}
r0: {infected: [I]}
data:
  school: {file: school.csv, time: day, observes: {in_bed: I}}
fit: {estimate: [beta, gamma]}
