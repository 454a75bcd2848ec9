# Where r < mv there are no vectors. The formulas take it for granted that there are.
spec: 1
model:
  define: {Nv: Sv+Iv}
  equations:
    Sh: Lh - a*Sh*Iv - mh*Sh
    Ih: a*Sh*Iv - (g+mh)*Ih
    Sv: r*Nv*(1 - Nv/K) - c*Sv*Ih - mv*Sv
    Iv: c*Sv*Ih - mv*Iv
parameters: {Lh: 10, a: 0.0001, mh: 0.01, g: 0.1, r: 0.4, K: 5000, c: 0.0002, mv: 0.1}
r0:
  infected: [Ih, Iv]
  published: sqrt(a*c*Lh*K*(1 - mv/r)/(mh*mv*(g+mh)))
claims:
  - {of: dfe, formula: [Lh/mh, 0, K*(1 - mv/r), 0]}
  - {of: stability(dfe), is: stable, when: R0 < 1}
  - {of: stability(dfe), is: unstable, when: R0 > 1}
