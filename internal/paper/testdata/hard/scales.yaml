# States from 1e-9 to 1e9, and rates from 1e-6 to 1e3.
spec: 1
model:
  equations: {S: mu*N - beta*S*I - mu*S, I: beta*S*I - (g + mu)*I, B: k*I - c*B}
parameters: {N: 1e9, mu: 1e-6, beta: 2e-6, g: 1e3, k: 2e-9, c: 1}
r0: {infected: [I], published: beta*N/(g + mu)}
claims:
  - {of: endemic, formula: [N/R0, mu*(R0 - 1)/beta, k/c*mu*(R0 - 1)/beta]}
  - {of: endemic.B, is: 9.99999998e-10}
  - {of: eigenvalues(dfe), formula: [-mu, -c, beta*N - g - mu]}
  - {of: stability(endemic), is: stable}
  - {of: stability(dfe), is: stable, when: R0 < 1}
