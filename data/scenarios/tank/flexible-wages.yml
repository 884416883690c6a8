format: 1
chapter: tank
description: Does spending still crowd in consumption if wages are reset twice a year, not every three years?
parameters:
  fiscal.wage_stickiness: 0.5
  fiscal.estimate: false
