# Nowak and May's virus dynamics: cells of 1e6, virions of 1e7, and a rate of 2e-8.
spec: 1
model:
  equations: {x: lambda - d*x - beta*x*v, y: beta*x*v - a*y, v: k*y - u*v}
parameters: {lambda: 1e5, d: 0.1, beta: 2e-7, a: 0.5, k: 100, u: 5}
initial: {x: 1e6, v: 1e-9}
r0: {infected: [y, v], published: beta*lambda*k/(a*d*u)}
claims:
  - {of: R0, is: 8.00}
  - {of: endemic, formula: [lambda/(d*R0), (R0 - 1)*d*u/(beta*k), (R0 - 1)*d/beta]}
  - {of: charpoly(endemic), formula: [a + u + d*R0, (a + u)*d*R0, a*u*d*(R0 - 1)]}
  - {of: limit, is: [125000, 175000, 3500000]}
