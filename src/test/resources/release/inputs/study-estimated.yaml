model:
  lines:
    a: {law: gamma, shape: 3, expected_result: 1}
    b: {law: lognormal, sigma: 0.5, expected_result: 0.4}
problem: {bounds: {max: 9}, limits: [{alpha: 0.9, max: 10}]}
sizes: [300]
runs: 2
truth_rows: 5000
