# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Isolation in a network of cities

# %% tags=["parameters"]
overrides = {}
full = False

# %%
from analysis import open_chapter
from analysis.urban_abm import findings

chapter = open_chapter("urban-abm", overrides, full)
results = chapter.results

# %% [markdown]
# ## The question and the findings
#
# What does local isolation do to lives and output when people also act on their own fear?
# {cite:t}`vasconcelos2022` simulates a disease like Covid-19 in the twenty cities around Goiânia.
# Each city decides for itself when to cut contacts. He finds that stricter isolation always saves
# lives and usually costs output, that mild isolation can *raise* output by calming fear, and that
# income transfers change little.

# %%
chapter.say(
    """
    We follow {agents:,} agents through {replications} replications. With no isolation,
    {infected:.0%} of them fall ill, {dead:.1%} die, and output is {output:.1f}% of that with no
    virus. Isolation of {strictest} changes deaths by {deaths_change:+.0f}% and output by
    {output_change:+.0f}%.

    Isolation of {mildest} changes output by {net:+.1f}%, if it takes the share of contacts that are
    economic from ρ = {rho} to σ = {sigma}. That assumption contributes {shift:+.1f} points, the cut
    in contacts {contacts:+.1f}, better health {health:+.1f}, and lower fear {fear:+.1f}.
    """,
    **findings.overview(results),
)
if scales := findings.scales(results):
    chapter.say(
        """
        With an agent for each of the {people:,} inhabitants, {conclusions}. Isolation of
        {strictest} then costs {lost_full.value:.0f}% of output.
        """,
        **scales,
    )
chapter.headline()

# %% [markdown]
# The study leaves out several numbers, so we fit a few to its runs without isolation. No number is
# fitted to a result with isolation or transfers, though [some readings](#what-the-study-leaves-out)
# were chosen with those results in view. The study's disease is far deadlier than Covid-19, so read
# the results as comparisons between policies and not as forecasts.
#
# ### Resumo em português
#
# Qual é o efeito do isolamento local sobre vidas e produto quando as pessoas também reagem por
# medo? Vasconcelos simula uma epidemia nas vinte cidades da Região Metropolitana de Goiânia. Conclui
# que mais isolamento sempre reduz casos e mortes, que um isolamento brando pode elevar o produto e
# que as transferências mudam pouco. Reconstruímos o modelo e o calibramos apenas nos cenários sem
# isolamento. O modelo permite ainda testar o isolamento regional e o fechamento de estradas e da
# fronteira, e simular todos os habitantes.

# %%
chapter.say_in_portuguese(
    """
    Nesta execução, {infected:.0%} dos agentes adoecem sem isolamento. O isolamento de {strictest}
    altera as mortes em {deaths_change:+.0f}% e o produto em {output_change:+.0f}%. O de {mildest}
    altera o produto em {net:+.1f}%, se a parcela econômica das interações passa de ρ = {rho} a
    σ = {sigma}. Essa hipótese contribui com {shift:+.1f} pontos, e a redução do medo com {fear:+.1f}.
    """,
    **findings.overview(results),
)

# %% [markdown]
# ## The model
#
# An agent-based model gives simple rules to individuals and watches what they add up to
# {cite:p}`farmer2009`. Here each agent has an age, a city, a state of health, a social circle,
# income and reserves. A day has four steps: contagion, movement, the economy, and each city's
# decision on isolation. The numbers in this section are the study's; the tables under *Parameters*
# give those of this run.
#
# ### Contagion
#
# A contagious agent in city $j$ meets $k_j$ random residents a day on average. Each meeting infects
# a susceptible agent with chance $p$. While the city isolates ($z_{jt} = 1$), meetings fall by the
# share $\lambda$. So with $I_{jt}$ contagious, $S_{jt}$ susceptible and $N_{jt}$ residents, new
# cases average about
#
# $$
# p \, k_j \,(1 - \lambda z_{jt})\, I_{jt} \frac{S_{jt}}{N_{jt}} .
# $$ (urban-abm-contagion)
#
# Age sets the chances of hospital, intensive care and death. Patients in intensive care meet nobody,
# and the recovered are immune for good. Figure 1 gives the chances for a case of random age. We drew
# it from the study's description, since our copy lacks the picture.

# %%
chapter.figure("figure-1")

# %% [markdown]
# ### Movement and isolation
#
# Each day a few agents move to another city, by the chances of Quadro 1. Others cross the region's
# border, and some of those who arrive are infected.
#
# A city starts to isolate when its cases and its deaths of the last 15 days are both over 15% above
# those of the 15 days before. It stops when neither is. We count any rise from zero as growth, so
# a handful of cases and one death can be enough.

# %%
chapter.figure("network-map")

# %% [markdown]
# ### Fear and households
#
# Agent $i$ watches a circle of up to five others. Fear is the share of them who are ill. It cuts
# the hours $l_{it}$ of the well. The ill do not work, and everyone else does, whatever their age:
#
# $$
# m_{it} = \frac{\text{ill in the circle}}{\text{size of the circle}}, \qquad
# l_{it} = 8\,(1 - m_{it}) .
# $$ (urban-abm-fear)
#
# Income $r_{it}$ is the city's wage $w_j$ times hours, plus a return $\iota$ on reserves $R_{it}$.
# Agents with Cobb-Douglas tastes would spend half of it. Their own fear and their city's mean fear
# $\bar m_{jt}$ both lower spending $e_{it}$, and the rest is saved:
#
# $$
# \begin{aligned}
# r_{it} &= w_j l_{it} + \iota R_{i,t-1} - \text{tax}_{it} + \text{transfer}_{it}, \\
# e_{it} &= \tfrac12 (1 - m_{it})(1 - \bar m_{jt})\, r_{it}, \\
# R_{it} &= R_{i,t-1} + r_{it} - e_{it} .
# \end{aligned}
# $$ (urban-abm-budget)
#
# In the runs with transfers, a city taxes the income of the well at 1.5% while it is open. While it
# isolates, it pays the wage for each hour not worked, as far as its fund allows.
#
# ### Production and prices
#
# Each city has one firm, with technology $A_j$, fixed capital $K$ and all the hours $L_{jt}$. Output
# also needs *economic* contacts $x_{jt}$. They are the share $\rho$ of all contacts in normal times,
# and the larger share $\sigma$ under isolation:
#
# $$
# Y_{jt} = A_j K^{1/2} L_{jt}^{1/2}\, x_{jt}\,(1 - \bar m_{jt}), \qquad
# x_{jt} = \begin{cases} \rho\, k_j & \text{if open,} \\ \sigma (1 - \lambda)\, k_j & \text{if isolating.} \end{cases}
# $$ (urban-abm-output)
#
# The price makes spending buy exactly that output, so consumption equals output:
#
# $$
# P_{jt} = \sum_{i \in j} e_{it} \Big/ Y_{jt} .
# $$ (urban-abm-price)
#
# Note what {eq}`urban-abm-output` implies. Isolation multiplies output by $(1 - \lambda)\sigma/\rho$,
# which is above one when $\lambda = 0.25$, $\sigma = 0.7$ and $\rho = 0.5$.
#
# ## Parameters
#
# These are printed in the study.

# %%
chapter.parameter_table(source=("Section", "Equation"))

# %% [markdown]
# ### What the study leaves out
#
# These are not given, or do not produce the study's results as printed. Five are fitted to the
# baseline and to the epidemic with no isolation, and three more to Table 9 for that table alone.
# The rest are assumed. `python -m analysis.urban_abm.calibration` repeats the fit.

# %%
chapter.parameter_table(source=("Fitted", "Assumed"))

# %% [markdown]
# **How far the test is out of sample.** The fit never runs a scenario with isolation or transfers.
# But five choices come from a simpler, city-level version of the model, whose results under
# isolation had been compared with the study's:
#
# 1. isolation starts when *both* cases and deaths grow, and not either;
# 2. the study's "immediate consumption" is the output of {eq}`urban-abm-output`;
# 3. capital is the same in every city;
# 4. the fit shortens the illness, and does not lower the chance $p$;
# 5. between 0.2 and 1 infected agents arrive a day.
#
# So the numbers are out of sample, but those readings are not blind. The table of other readings,
# under *Errata and omissions*, shows what the first, fourth and fifth are worth.
#
# ## Tables and figures
#
# ### The model's variables and inputs

# %%
chapter.table("table-1")
chapter.table("table-2")
chapter.table("table-3")

# %% [markdown]
# The migration efficiency index is net migration over total migration. The study takes it from
# {cite:t}`souza2016`, and combines it with distance into Quadro 1.

# %%
chapter.table("table-4")
chapter.table("table-5")
chapter.table("quadro-1")
chapter.table("table-6")

# %% [markdown]
# An epidemic can grow only in a city where one case causes more than one infection.

# %%
chapter.table("table-7")
chapter.table("table-8")

# %% [markdown]
# ### The epidemic against reported cases
#
# Table 9 is a run of its own, with one agent a person and a much milder disease. We fit three of its
# totals, so none of it counts as reproduced. A city with few contacts cannot sustain that disease.
# Its cases must come through the gateways of Table 6, which give Aragoiânia none.

# %%
chapter.table("table-9")

# %% [markdown]
# ### The baseline, and each level of isolation
#
# All the scenarios of a replication share their agents, their moves and the course of each agent's
# illness, so they are compared in pairs. The curves are means. The single run below them shows how
# cities switch isolation on and off.

# %%
chapter.table("table-10")
chapter.figure("epidemic-curves")
chapter.figure("isolation-periods")

# %% [markdown]
# Quadros 2 to 4 take one level each, for every $\sigma$. Output does not feed back into contagion, so
# our health rows are the same for every $\sigma$. The study's vary, as fresh samples would.

# %%
chapter.table("quadro-2")
chapter.table("quadro-3")
chapter.table("quadro-4")

# %% [markdown]
# ### The levels side by side
#
# The study keeps $\sigma = 0.6$ and $0.7$, since higher values put output above the baseline.

# %%
chapter.table("quadro-5")
chapter.table("quadro-6")
chapter.table("quadro-7")
chapter.table("quadro-8")
chapter.table("quadro-9")
chapter.table("quadro-10")

# %% [markdown]
# ### Transfers
#
# The tax and transfers change income, spending and prices. They cannot change hours or output, so
# those are the same in each pair of our columns.

# %%
chapter.table("quadro-11")
chapter.table("quadro-12")

# %% [markdown]
# ### Intervals
#
# The tables above give standard errors. These are our intervals, for the totals whose intervals the
# study prints.

# %%
chapter.table("intervals")

# %% [markdown]
# ### Numbers quoted in the text

# %%
chapter.table("text-gaps")
chapter.table("text-slopes")
chapter.table("text-costs")

# %% [markdown]
# ## Verdicts

# %%
chapter.verdicts()
if not chapter.is_scenario:
    chapter.say(
        """
        Out of sample, our twelve ratios of consumption to the baseline in Quadros 2 to 4 miss by
        {consumption_mean:.1f} points on average, and by {consumption_worst:.1f} at worst; {too_low}
        are too low. The ratios of cases miss by {cases_mean:.1f} on average, and by
        {cases_worst:.1f} at worst. Prices account for {prices} of the {differing} numbers that
        differ: the study's rise by up to a third in an epidemic, and ours barely move.

        The counts flatter us in three ways. Several tables repeat the same numbers. A slope inherits
        the tolerance of a ratio, so {loose} of the {slopes} close slopes miss by over half the printed
        value. And hours vary too little to fail the tolerance. With no isolation we lose {hours_lost:.1f}% of the
        baseline's hours, mostly those of the dead. The study loses 1.5% with as many deaths.
        """,
        hours_lost=findings.hours_lost(results),
        **findings.out_of_sample(chapter.ledger),
    )

# %% [markdown]
# ## Errata and omissions

# %%
chapter.errata()

# %% [markdown]
# ### Where the equations need a reading
#
# | In the study | As printed | Our reading |
# |---|---|---|
# | Equations 7 and 18 | Demand depends on the price, and the price is demand over output | Demand in 18 is money spent, so the market clears on the same day and needs no first price |
# | Equation 8 | Saving is income less a *quantity* of goods | Income less the money spent |
# | Equation 12 | Income is yesterday's wage, less yesterday's spending, plus a return | Today's wage plus the return; spending is deducted once, in equation 8 |
# | Wages | They follow GDP, by a table that is not printed | A power of the city's technology |
# | Hours available | The hours of "all the workers" | Those of living residents, well or ill |
# | Transfers | They come from the city's own tax; a fund that runs out is not discussed | What is left is shared out by hours lost |
# | Table 8 | The chances are not said to be daily, or conditional | Chances for each case, with death scaled by one factor |
#
# ### The disease as printed, and other readings
#
# The first table uses the printed 14 days and Table 8 unscaled. The second changes our open choices
# one at a time.

# %%
chapter.table("as-printed")
if as_printed := findings.as_printed(results):
    chapter.say(
        """
        As printed, the disease gives {cases:,.0f} cases and {deaths:,.0f} deaths with no isolation.
        The study reports 50,167 and 5,634. Isolation of {strictest} then averts {averted:.0f}% of
        cases, against {averted_fitted:.0f}% in the rest of this chapter.
        """,
        **as_printed,
    )
chapter.table("readings")
if other_trigger := findings.other_trigger(results):
    chapter.say(
        """
        With the {reading}, isolation of {strictest} averts {averted_other:.0f}% of cases, against
        {averted:.0f}% in the rest of this chapter. Any agreement with the study's ratios is
        conditional on how its trigger is read.
        """,
        **other_trigger,
    )

# %% [markdown]
# ## Do the conclusions hold?

# %%
chapter.claims()

# %% [markdown]
# Each ± is half a 95% interval. To see why output changes, we add one mechanism at a time: the
# workers spared, then their fear, then the cut in contacts with $\sigma = \rho$, and last the gap
# between $\sigma$ and $\rho$. The last column is the net change in a world with no fear at all.

# %%
chapter.table("mechanisms")
chapter.figure("output-mechanisms")

# %% [markdown]
# ## What we add
#
# ### The frontier between lives and output
#
# The default run adds milder and stricter levels. Points below the zero line gain both lives and
# output. A curve can bend back, because isolation that ends an outbreak quickly is in force on fewer
# days. The year stops the count, so some deaths that seem averted are only put off.

# %%
chapter.table("lives-and-output")
chapter.figure("frontier")
chapter.table("every-level")

# %% [markdown]
# ### Three policies that the study describes but does not run
#
# Under region-wide isolation, all cities follow the trigger for the region's totals. Closing travel
# stops moves between cities, and closing the border stops moves in and out. The model has no trade
# or commuting, so it leaves out the main cost of a closure.

# %%
chapter.table("policies")
if closures := findings.closures(results):
    chapter.say(
        """
        Region-wide isolation averts {region:.0f}% of deaths, against {city:.0f}% when each city
        decides. Closing travel all year averts {travel:.1f}%. Closing the border averts
        {late_border:.0f}% if it waits for the trigger, and {border:.0f}% if it lasts all year. That
        last mean includes the {fizzled:.0f}% of years in which the first cases die out unaided.
        """,
        **closures,
    )

# %% [markdown]
# ### Every inhabitant
#
# The study ran one agent for thirty people for want of computing power. The full-scale run has
# one for one, and starts with the same number of people infected. Scale can matter because the trigger counts whole
# agents. When deaths are few, a coarse city often has none in 15 days, and cannot start to isolate.

# %%
chapter.table("scale")
chapter.figure("two-scales")
if scales:
    chapter.say(
        """
        At full scale, {conclusions}. Isolation of {strictest} averts {averted_full:.1f}% of deaths,
        against {averted:.1f}% at the run's scale. It costs {lost_full:.1f}% of output, against
        {lost:.1f}%, and the average resident isolates for {days_full:.0f} days, against {days:.0f}.
        """,
        **scales,
    )

# %% [markdown]
# ### What pairing gains
#
# Shared random numbers narrow a comparison for as long as the two epidemics stay alike. The table
# sets each paired standard error beside the one that independent runs would have.

# %%
chapter.table("pairing")

# %% [markdown]
# ## Try it
#
# Move $\sigma$ down towards $\rho$ and see whether any level of isolation still gains output. The
# panel uses at most ten replications of about 100,000 agents, so it is rougher than the tables.

# %%
chapter.panel()

# %% [markdown]
# ## Exercises
#
# **1.** With 25% isolation and $\rho = 0.5$, which $\sigma$ leaves economic contacts unchanged? Does
# output then rise or fall, against no isolation?
#
# ```{admonition} Solution
# :class: dropdown
# By {eq}`urban-abm-output`, $0.75\,\sigma = 0.5$, so $\sigma = 2/3$. Run with `-p sigma=0.6667`.
# With the other defaults, output rises by 1.4%. That is all that better health and lower fear give.
# ```
#
# **2.** In a well-mixed city where one case causes $R_0$ infections, the share ever infected solves
# $s = 1 - e^{-R_0 s}$. Find $R_0$ and $s$ for Goiânia, and compare $s$ with the map.
#
# ```{admonition} Solution
# :class: dropdown
# By default $R_0 = 13 \times 0.025 \times 6.325 = 2.06$, which gives $s = 0.81$. The simulation gives
# 0.79. Deaths and intensive care cut some contagious spells short, and some residents move away.
# ```
#
# **3.** One case arrives in Goiânia and the border shuts. How often does no epidemic follow?
#
# ```{admonition} Solution
# :class: dropdown
# If each case infects a Poisson number of others with mean $R_0$, the chance $q$ that the chain dies
# out solves $q = e^{-R_0 (1 - q)}$. That is exercise 2 with $q = 1 - s$, so $q$ is about 0.2, or a
# little more with deaths. In the default run it happens in 10 years of 30, which shows how rough a
# share of 30 draws is. Try `-p replications=300`, and read the table of policies.
# ```
#
# ## Rerun this chapter
#
# ```bash
# compendium run urban-abm -p infection_probability=0.02 --out masks
# compendium run urban-abm -f data/scenarios/urban-abm/closed-border.yml --out closed-border
# compendium sweep urban-abm sigma=0.5,0.6,0.7 -p extensions=false -p validation.replications=0
# ```
#
# In the notebook, set `overrides` in the first cell, such as `{"policy.scope": "region"}`. `--full`
# gives Table 9 the study's 50 replications, and the full-scale runs 30.
# [The manual](../guide/urban-abm.md) shows how to bring your own cities, and sizes a national run.

# %%
chapter.finish()
