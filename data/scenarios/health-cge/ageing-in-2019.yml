format: 1
chapter: health-cge
description: Where do jobs move if an older population buys 10% more health, in the economy of 2019?
parameters:
  year: 2019
  shock_percent: 10
