spec: 1
titel: A paper #! 1 did you mean title?
model:
  states: {s: susceptible} #! 12 did you mean S?
  define:
    a: b + 1
    b: 2*a #! 10 a -> b -> a
    S: 3 #! 5 already a state
  equations:
    S: -bta*S*I #! 9 did you mean beta?
    I: beta S/E I #! 14 or as beta*S/(E*I)
    R: "gamma*I - \delta" #! 19 unknown name delta
    D+: I #! 5 is not a name
    E: >-
      beta*S
      - β*E
  constraints: [S + I] #! 17 an equality or an inequality
parameters:
  beta: 0.3
  β: 1
  gamma: {valeu: 1, value: 2} #! 11 did you mean value?
  beta: 0.4 #! 3 first given on line 19
  force: beta*I #! 15 goes under model.define
  k: {value: 1/3, rounded: true} #! 28 only a single printed number
  m: {value: 1, range: [2, 1]} #! 24 low below high
  blank: #! 9 missing
initial: {Q: 1} #! 11 unknown state Q
scenarios:
  low: {parameters: {gama: 1}} #! 22 did you mean gamma?
  late: {changes: [{parameters: {beta: 1}}]} #! 20 needs `at`
r0: {infected: [I], new_infections: {S: 1}} #! 38 unknown infected state S
