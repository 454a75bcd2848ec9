# An invented paper. Its pictures were drawn for this example with SciPy and Matplotlib.
spec: 1
title: An outbreak with waning immunity
model:
  time: days
  equations:
    S: -beta*S*I/N + omega*R
    I: beta*S*I/N - gamma*I
    R: gamma*I - omega*R
parameters: {beta: 0.35, gamma: 1/8, omega: 1/200, N: 5000}
initial: {S: 4990, I: 10, R: 0}
r0: {infected: [I]}
figures:
  # The axes are padded, and x and y give their outer ticks.
  - id: figure-1
    where: Figure 1
    kind: trajectory
    states: [S, I, R]
    until: 120
    printed: {image: figure-1.png, x: [0, 120], y: [0, 5000]}
  # The curve labelled 0.45 was drawn with 0.54.
  - id: figure-2
    where: Figure 2
    kind: trajectory
    states: [I]
    until: 120
    vary: {beta: [0.25, 0.35, 0.45]}
    printed: {image: figure-2.png, x: [0, 120], y: [0, 2500], expect: diverges}
  # Points of the curve with a reading error added, in the layout of a digitising tool set to decimal commas.
  - id: figure-3
    where: Figure 3
    kind: trajectory
    states: [I]
    until: 120
    printed: {points: figure-3.csv}
