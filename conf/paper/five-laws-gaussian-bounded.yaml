# Section 4.3: the row of Table 2 with bounds and losses joined by a Gaussian copula.
model: five-laws-gaussian.yaml
problem:
  limits: [{name: capital, alpha: 0.99, max: 100}]
  bounds: {min: 0, max: 10}
  lines:
    x1: {min: 2}
    x2: {max: 5}
    x4: {min: 1}
sizes: [10000, 100000]
runs: 200
truth_rows: 20_000_000
seed: 8
