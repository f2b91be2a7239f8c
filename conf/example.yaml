# Which lines should a small reinsurer grow or shrink, to earn the most on 300 million of capital?
#
#   jobs/tailbound solve conf/example.yaml --out out/example
#
# An exposure of 1 is the line as it is written today.

scenarios:
  path: ../data-samples/example   # 40,000 simulated years
  values: losses                  # a line's result is its premium less its loss
  exclude: [batch]                # the partition column

bounds: {min: 0.5, max: 1.5}      # a line can shrink or grow by half, unless it has its own bound

lines:                            # premiums are net of expenses
  us_wind:     {premium:  31000000, current: 1}
  us_quake:    {premium:  13000000, current: 1}
  europe_wind: {premium:  13500000, current: 1}
  property:    {premium:  79000000, current: 1}
  casualty:    {premium:  96500000, current: 1}
  motor:       {premium: 118000000, current: 1, max: 1.2}
  marine:      {premium:  29000000, current: 1, min: 0}
  cyber:       {premium:  23500000, current: 1}

limits:
  # The mean loss in the worst 1 year in 200.
  - {name: capital, alpha: 0.995, max: 300000000}
