# The algorithm of section 4.3.4 as a plain loop over people: a peer for tests and the benchmark.
# Usage: Rscript drug_loop.R PEOPLE CYCLES SEED RECOVERY RISK_RATIO [OUTPUT.csv]
# Prints the processor seconds that the loop took.

live <- function(cycles, treated, modifier, recovery, risk_ratio) {
  healthy_rate <- -log(1 - 0.005)
  worsening <- if (treated) 0.105 * risk_ratio else 0.105
  costs <- c(2000, 4000, 15000, 0) + treated * c(0, 12000, 12000, 0)
  utilities <- c(1, 0.75, 0.5, 0)
  state <- 1
  years_ill <- 0
  cost <- costs[1]
  qalys <- utilities[1]
  for (cycle in seq_len(cycles)) {
    hazard <- healthy_rate * (1 + 0.2 * years_ill)
    row <- switch(state,
      c(1 - 0.15 - 0.005, 0.15, 0, 0.005),
      {
        dying <- 1 - exp(-3 * hazard)
        c(recovery, 1 - recovery - worsening - dying, worsening, dying)
      },
      c(0, 0, exp(-10 * hazard), 1 - exp(-10 * hazard)),
      c(0, 0, 0, 1)
    )
    state <- sample.int(4, 1, prob = row)
    utility <- utilities[state]
    if (treated && state == 2) utility <- modifier * (0.95 - 0.03 * years_ill)
    cost <- cost + costs[state] / 1.03^cycle
    qalys <- qalys + utility / 1.03^cycle
    years_ill <- if (state == 2 || state == 3) years_ill + 1 else 0
  }
  c(cost, qalys)
}

arguments <- commandArgs(trailingOnly = TRUE)
people <- as.integer(arguments[1])
cycles <- as.integer(arguments[2])
seed <- as.integer(arguments[3])
recovery <- as.numeric(arguments[4])
risk_ratio <- as.numeric(arguments[5])

set.seed(seed + people)
invisible(runif(cycles))
modifiers <- runif(people, 0.95, 1.05)

totals <- matrix(0, people, 4)
seconds <- system.time(
  for (person in seq_len(people)) {
    for (treated in c(FALSE, TRUE)) {
      set.seed(seed + person)
      totals[person, 2 * treated + 1:2] <-
        live(cycles, treated, modifiers[person], recovery, risk_ratio)
    }
  }
)
cat(seconds[["user.self"]] + seconds[["sys.self"]], "\n")
if (length(arguments) > 5) write.csv(totals, arguments[6], row.names = FALSE)
