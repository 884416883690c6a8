format: 1
chapter: urban-abm
description: What if the region had shut its border all year, after the first case had arrived?
parameters:
  policy.border: closed
