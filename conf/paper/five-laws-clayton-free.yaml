# Section 4.3: Table 1, and the row of Table 2 with no bounds and losses joined by a Clayton copula.
model: five-laws-clayton.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100}]
sizes: [10000, 100000]
runs: 200
truth_rows: 20_000_000
seed: 9
