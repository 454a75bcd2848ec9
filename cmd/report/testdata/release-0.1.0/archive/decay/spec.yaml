spec: 1
model: {equations: {x: -x}}
initial: {x: 1}
claims: [{id: later, of: "at(x, 1)", is: 0.368}]
figures: [{id: run, kind: trajectory, until: 1}]
