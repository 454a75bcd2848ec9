spec: 1
model:
  equations: {S: -beta*S*I, I: beta*S*I - gamma*I}
parameters: {beta: 1, gamma: 2}
scenarios: {low: {}, high: {}}
r0: {infected: [I]}
claims:
  - {id: a, of: R0, is: 1, scenario: hihg} #! 38 did you mean high?
  - {id: A, of: R0, is: 1} #! 10 duplicate claim id
  - {of: endemc, is: 1} #! 10 did you mean endemic?
  - {of: endemic.J, is: 1} #! 18 unknown name J
  - {of: sensitivity(gama), is: 1} #! 22 did you mean gamma?
  - {of: dfe, is: [1, 0, 0]} #! 19 got 3 entries, but dfe has 2 (S, I)
  - {of: charpoly(dfe), is: [1, 2, 3]} #! 29 leave out the leading 1
  - {of: jacobian(dfe), formula: [[1, 2], [3]]} #! 43 this row has 1 entries
  - {of: stability(dfe), is: stabel} #! 30 did you mean stable?
  - {of: R0} #! 5 either `is`
  - {of: R0, is: beta/gamma} #! 18 goes under `formula`
  - {of: R0, is: 1, when: beta} #! 27 is a condition
  - {of: R0, is: 1 + 2i} #! 18 is complex
  - {of: R0, is: 1, expect: wrong} #! 29 unknown verdict
  - {of: R0, is: 1, where: Table 1, row 2} #! 37 quote a value that holds a comma
  - {of: prcc(beta), is: 1} #! 10 needs an `uncertainty` section
figures:
  - {id: ../x, kind: diagram} #! 10 names its files
  - {id: Fig, kind: diagram}
  - {id: fig, kind: diagram} #! 10 would collide
  - {kind: trajectory} #! 5 needs until
  - {kind: trajctory} #! 12 did you mean trajectory?
  - {kind: diagram, until: 5} #! 28 does not apply
  - {kind: trajectory, until: 0} #! 31 above 0
