# A closed epidemic with a latent period of fixed length. R0 and the final size, log(S0/S) = R0 (1 - S/N), are those of SIR.
spec: 1
model:
  define: {onset: beta*S(t - tau)*I(t - tau)/N}
  equations: {S: -beta*S*I/N, E: beta*S*I/N - onset, I: onset - gamma*I, R: gamma*I}
parameters: {beta: 0.5, gamma: 0.25, tau: 5, N: 1000}
initial: {S: 999, I: 1}
scenarios:
  new: {history: {I: 0}}
  unmatched: {}
r0: {infected: [E, I]}
claims:
  - {of: R0, is: 2.000000}
  - {of: limit.S, is: 202.846}
  - {of: limit, is: dfe}
  - {scenario: unmatched, of: limit, is: dfe}
  - {of: "at(I, 5)", is: 0.2865048} # exp(-gamma tau): no one has finished the latent period
  - {of: "at(onset, 4.9)", is: 0}
  - {of: peak(onset), until: 6, is: 0.4995000}
  - {of: endemic, is: exists, expect: undecided}
