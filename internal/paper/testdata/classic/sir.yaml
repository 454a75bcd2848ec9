# Kermack and McKendrick. The peak is N - (1 + log(R0*S0/N))*N/R0; the final size solves
# S = S0*exp(-R0*(N - S)/N). The time of the peak is from SciPy's DOP853 at rtol 1e-13.
spec: 1
model:
  equations: {S: -beta*S*I/N, I: beta*S*I/N - gamma*I, R: gamma*I}
parameters: {beta: 0.3, gamma: 0.1, N: 1000}
initial: {S: 999, I: 1, R: 0}
r0: {infected: [I], published: beta/gamma}
claims:
  - {of: R0, is: 3.000000}
  - {of: dfe, formula: [N, 0, 0]}
  - {of: eigenvalues(dfe), formula: [0, 0, beta - gamma]}
  - {of: endemic, is: none}
  - {of: peak(I), is: 300.80}
  - {of: peak(I), formula: N - (1 + log(R0*999/N))*N/R0, when: R0 > 1.01}
  - {of: peak_time(I), is: 38.355}
  - {of: limit, is: [59.448, 0, 940.552]}
  - {of: limit, is: dfe}
  - {of: stability(dfe), is: unstable, when: R0 > 1}
  - {of: stability(dfe), is: stable, when: R0 < 1, expect: undecided}
  - {of: sensitivity(gamma), formula: -1}
  - {of: critical(beta), formula: gamma}
  - {of: R0, is: 9, expect: diverges}
  - {of: R0, formula: (beta/gamma)^2, expect: diverges}
  - {of: endemic.I, is: 12.5, expect: diverges}
