# How far can a catastrophe book's best mix be trusted with few years? Each run draws its years from the
# table, which stands in for the model. A real study wants a table of ten times the years that you solve on.
#
#   jobs/tailbound study conf/cat-study.yaml --out out/cat-study

problem:
  scenarios:
    path: ../data-samples/cat-book.parquet
    values: losses
    long: {scenario: [year], line: contract, value: loss, count: 10000}
  bounds: {min: 0, max: 1}
  lines: ../data-samples/cat-book-terms.csv
  limits:
    - {name: capital, alpha: 0.95, max: 100_000_000}
sizes: [500, 1000]
runs: 40
