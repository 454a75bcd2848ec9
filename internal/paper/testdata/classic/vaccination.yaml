# Vaccination at birth, written in proportions, with a Goh-Volterra Lyapunov function.
spec: 1
model:
  equations: {s: (1 - p)*mu - beta*s*i - mu*s, i: beta*s*i - (gamma + mu)*i, r: p*mu + gamma*i - mu*r}
  constraints: [s + i + r = 1]
  define:
    se: (gamma + mu)/beta
    ie: mu*(R0 - 1)/beta
    L: s - se*log(s) + i - ie*log(i)
    wrong: s + 2*i
parameters: {p: 0.4, mu: 0.02, beta: 1.5, gamma: 0.3}
r0: {infected: [i], published: (1 - p)*beta/(gamma + mu)}
claims:
  - {of: dfe, formula: [1 - p, 0, p]}
  - {of: endemic, formula: [se, ie, 1 - se - ie]}
  - {of: critical(p), is: 0.7866667}
  - {of: rate(L), is: <= 0, when: R0 > 1}
  - {of: rate(L), formula: -(1 - p)*mu*(s - se)^2/(s*se), when: R0 > 1}
  - {of: rate(wrong), is: <= 0, when: R0 < 1, expect: diverges}
  - {of: stability(dfe), is: stable, when: beta < 2*(gamma + mu), expect: diverges}
  - {of: stability(dfe), is: stable, when: beta < 0, expect: undecided}
