# Measles in a billion people: rates from 4e-5 to 3 a day, and troughs far below one person.
spec: 1
model:
  equations:
    S: Lambda - beta*S*I/N - mu*S
    E: beta*S*I/N - (sigma + mu)*E
    I: sigma*E - (gamma + mu)*I
    R: gamma*I - mu*R
parameters: {N: 1e9, mu: 1/(70*365), Lambda: 1e9/(70*365), beta: 3, sigma: 1/8, gamma: 1/5}
initial: {S: 7e7, I: 1e4, R: 9.3e8}
r0: {infected: [E, I], published: beta*sigma/((sigma + mu)*(gamma + mu))}
claims:
  - {of: endemic.S, formula: N/R0}
  - {of: endemic.I, formula: mu*N*(R0 - 1)/beta}
  - {of: stability(endemic), is: stable, when: R0 > 1}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: sensitivity(sigma), formula: mu/(sigma + mu)}
  - {of: limit, is: endemic}
  - {of: R0, is: 3.872, expect: diverges} # its square root
