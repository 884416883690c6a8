format: 1
chapter: tank
description: Does spending still crowd in consumption if it is cut back four times as hard as debt rises?
parameters:
  fiscal.spending.debt_response: -0.54
  fiscal.estimate: false
