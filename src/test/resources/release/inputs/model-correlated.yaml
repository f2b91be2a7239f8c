lines:
  a: {law: gamma, shape: 0.5, expected_result: 1}
  b: {law: student-t, df: 3, expected_result: 2}
copula: {kind: gaussian, correlation: [[1, -0.4], [-0.4, 1]]}
