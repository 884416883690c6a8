format: 1
chapter: tank
description: What is left of the thesis's results when the poor must live on their income?
parameters:
  specification: consistent
