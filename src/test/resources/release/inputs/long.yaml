scenarios:
  path: losses.csv
  values: losses
  weight: p
  filter: model = 'v1'
  long: {scenario: [year], line: contract, value: loss, count: 4}
bounds: {max: 1}
lines:
  florida: {premium: 3}
  tokyo: {premium: 4}
limits: [{name: capital, alpha: 0.75, max: 3}]
