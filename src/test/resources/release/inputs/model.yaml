format_version: 1
lines:
  wind: {law: generalized-pareto, shape: 0.2, scale: 4, expected_result: 3}
  liability: {law: lognormal, mu: 2, sigma: 0.5, expected_result: 2}
  motor: {law: gamma, shape: 25, scale: 0.8, expected_result: 1}
  credit: {law: student-t, df: 5, scale: 3, expected_result: 1.2}
  health: {law: normal, mean: 7, sd: 3, expected_result: 0.7}
copula: {kind: t, df: 6, correlation: 0.2}
