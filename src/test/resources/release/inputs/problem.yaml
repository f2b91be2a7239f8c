format_version: 1
scenarios: {path: ../outputs/simulate, values: results}
bounds: {min: 0, max: 4}
lines: terms.csv
limits:
  - {name: capital, alpha: 90%, max: 2_5, confidence: 0.8}
  - {name: us, alpha: 0.8, max: 1e2, lines: {where: {region: US}}, above_mean: true}
  - {name: watched, alpha: 0.95, lines: [motor, credit]}
constraints:
  - {name: volume, sum: all, min: 1, max: 6}
  - {name: balance, sum: {wind: 1, liability: -1}, max: 0.25}
turnover: {max: 5, cost: 0.01}
objective:
  kind: max-result
  limit: capital
  min_result: 1
  cost_of_capital: [{rate: 1%}, {rate: 0.001, above: 10, exponent: 2}]
solver: {tolerance: 1e-9, max_scans: 40, time_limit: 1h30m, seed: 7, sample_rows: 0}
