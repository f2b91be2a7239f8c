# A catastrophe reinsurer's book: 400 layers on 100 cedants that share events. Most layers have no loss
# in most years, so the table is long, with a row for each year, event and contract that has one.
# Which shares earn the most within 150 million of capital?
#
#   jobs/tailbound solve conf/cat-book.yaml --out out/cat-book

scenarios:
  path: ../data-samples/cat-book.parquet
  values: losses
  long: {scenario: [year], event: [event], line: contract, value: loss, count: 10000}

bounds: {min: 0, max: 1}    # the share of each layer

lines: ../data-samples/cat-book-terms.csv   # each layer's cedant, place in its tower, and premium

limits:
  - {name: capital, alpha: 0.99, max: 150_000_000}
