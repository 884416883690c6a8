format: 1
chapter: microsim
description: Who would bear an import tax of 60%, with ICMS inside the price and keener bargain hunters?
parameters:
  tax.rate: 0.6
  tax.higher_rate: 0.9
  tax.icms_method: inside
  tax.elasticity: -2
