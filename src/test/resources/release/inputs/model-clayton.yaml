lines:
  a: {law: generalized-pareto, shape: -0.1, expected_result: 1}
  b: {law: lognormal, sigma: 1, expected_result: 2}
copula: {kind: clayton, theta: 2}
