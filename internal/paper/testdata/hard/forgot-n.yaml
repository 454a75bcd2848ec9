# Mass action at N = 1e7: everyone is infected within a millionth of a day.
spec: 1
model:
  equations: {S: -0.3*S*I, I: 0.3*S*I - 0.1*I, R: 0.1*I}
initial: {S: 9999999, I: 1}
r0: {infected: [I]}
claims:
  - {of: R0, is: 3.000e7}
  - {of: peak(I), is: 9999993.9}
  - {of: "at(I, 5e-6)", is: 2463646} # logistic growth, less a little recovery; from SciPy's Radau
  - {of: limit.R, is: 1.00000e7}
figures: [{kind: trajectory, until: 100}]
