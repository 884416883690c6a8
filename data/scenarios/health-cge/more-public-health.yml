format: 1
chapter: health-cge
description: What must give way, in the long run, for public health care to grow by 10%?
parameters:
  shocks.government_demand.public_health: 10
  swaps: [real_consumption=trade_balance]
