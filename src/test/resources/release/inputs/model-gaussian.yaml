gaussian:
  lines: [a, b]
  mean: [1, 1.5]
  covariance: [[4, 1], [1, 9]]
