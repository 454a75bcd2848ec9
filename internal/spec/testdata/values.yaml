spec: 1
model:
  equations: {x: a, y: 0}
parameters:
  a: 1/0 #! 6 not a finite number
initial:
  x: y #! 6 depends on itself
  y: x #! 6 not a finite number
