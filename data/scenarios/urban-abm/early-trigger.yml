format: 1
chapter: urban-abm
description: What if cities isolated as soon as either cases or deaths grew, and not only both?
parameters:
  policy.trigger: either
