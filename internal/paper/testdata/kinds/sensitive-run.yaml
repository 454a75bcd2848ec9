# The chaotic equation of Mackey and Glass (1977). Up to time 2 it is c + (2 - c) exp(-t), with c = 4/1025.
# A late value depends on the error of the solver, and must not be judged.
spec: 1
model:
  equations: {x: 2*x(t - 2)/(1 + x(t - 2)^10) - x}
initial: {x: 2}
claims:
  - {of: "at(x, 1)", is: 0.738226}
  - {of: "at(x, 1500)", is: 0.9000, expect: undecided}
