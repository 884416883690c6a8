# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Fiscal and pandemic shocks

# %% tags=["parameters"]
overrides = {}
full = False

# %%
from analysis import open_chapter
from analysis.tank import findings

chapter = open_chapter("tank", overrides, full)
results = chapter.results

# %% [markdown]
# ## The question and the findings
#
# When the government spends more, do households consume more (*crowding-in*) or less? And who lost
# most to Covid-19? {cite:t}`linhares2023` asks both of Brazil, in two essays that share one model.
# It has two kinds of household: *Ricardians*, who save and borrow, and *non-Ricardians*, who do
# neither. The thesis reads them as the rich and the poor.
#
# - **Essay 1** estimates the model on 2002–2019. Spending and public investment raise total
#   consumption, because the poor gain more than the rich lose. Monetary shocks explain most
#   fluctuations.
# - **Essay 2** calibrates it, and adds a fall in the taste for consumption (*demand*) and a rise in
#   the distaste for work (*supply*). Both hurt the poor more.

# %%
chapter.say(
    """
    In our run of the {specification} model, a spending shock moves total consumption by
    {spending[consumption]:+.3f}% on impact: {spending[non_ricardian_consumption]:+.3f}% for the poor
    and {spending[ricardian_consumption]:+.3f}% for the rich. The total keeps that sign for
    {quarters} quarters. The pandemic's demand shock moves the two households' consumption by
    {demand[non_ricardian_consumption]:+.3f}% and {demand[ricardian_consumption]:+.3f}%, and its
    supply shock by {supply[non_ricardian_consumption]:+.3f}% and {supply[ricardian_consumption]:+.3f}%.
    """,
    **findings.overview(results),
)
chapter.headline()

# %% [markdown]
# The thesis's appendix, as printed, has no stable solution. We find the system that gives its
# tables, repair it in two steps, and ask which conclusions survive. We also estimated it on the real
# series, in runs that [the manual](../guide/tank.md) reports: there, crowding-in survives in the
# thesis's model, but not once every budget holds.
#
# ### Resumo em português
#
# O gasto público aumenta o consumo das famílias? Quem perdeu mais com a pandemia? Linhares responde
# com um modelo novo-keynesiano de dois agentes para o Brasil: o gasto eleva o consumo total, por
# meio dos mais pobres, e são eles que mais sofrem com os choques de demanda e de oferta da Covid-19.
# O apêndice da tese, tal como impresso, não tem solução estável. Identificamos o sistema que gera as
# tabelas, refazemos a estimação bayesiana e testamos as conclusões num modelo em que todas as
# restrições orçamentárias valem. Com os parâmetros da tese, o efeito sobre o consumo fica muito
# menor, os pobres deixam de ser os mais atingidos no impacto, e o predomínio do choque monetário
# some quando cada choque tem o tamanho estimado.
#
# ## The model
#
# This is the two-agent New Keynesian (TANK) model of {cite:t}`gali2007`, with habits, sticky wages,
# public capital and three taxes. Time is in quarters. Letters below are log deviations from the
# steady state; a bar marks a steady-state value.
#
# **Households.** A share $\Omega$ is non-Ricardian. Both kinds, $j \in \{R, NR\}$, dislike work
# and grow used to what they consume, with habit $h$. The marginal utility of a unit of money is
#
# $$
# \lambda_{j,t} = \frac{\sigma\,[\,h\beta\,(E_t c_{j,t+1} - h c_{j,t}) - (c_{j,t} - h c_{j,t-1})\,]}{(1 - h\beta)(1 - h)}
# - p_t - \frac{\bar\tau_c}{1 + \bar\tau_c}\,\tau_{c,t} + \xi_t ,
# $$ (tank-utility)
#
# where $\xi$ is the pandemic's demand shock. Ricardians hold bonds, so their consumption follows
# the interest rate $r$:
#
# $$
# \lambda_{R,t} = r_t + E_t \lambda_{R,t+1} .
# $$ (tank-euler)
#
# They also own the capital, pay to change investment, and choose how hard to use it ($u$).
# Non-Ricardians should simply spend their wages and transfers. In levels,
#
# $$
# (1 + \tau_{c,t})\,P_t\,C_{NR,t} = (1 - \tau_{n,t})\,W_t\,N_{NR,t} + P_t\,TR_t .
# $$ (tank-budget)
#
# **Firms** use private capital $k$, hours $n$ and public capital $k^G$, and pay a fixed cost:
#
# $$
# y_t = \varphi_Y\,[\,a_t + \alpha_1 (u_t + k_{t-1}) + (1 - \alpha_1)\,n_t + \alpha_3\,k^G_{t-1}\,] .
# $$ (tank-production)
#
# **Prices and wages** stay fixed each quarter with chances $\theta$ and $\theta_w$
# {cite:p}`calvo1983`. With $\kappa(\theta) = (1 - \theta)(1 - \beta\theta)/\theta$,
#
# $$
# \pi_t = \beta E_t \pi_{t+1} + \kappa(\theta)\,(mc_t - p_t) ,
# $$ (tank-prices)
#
# $$
# \pi^w_t = \beta E_t \pi^w_{t+1} + \kappa(\theta_w)\left(\varphi\,n_{j,t} - \lambda_{j,t}
# + \frac{\bar\tau_n}{1 - \bar\tau_n}\,\tau_{n,t} + o_t - w_t\right) ,
# $$ (tank-wages)
#
# where $o$ is the pandemic's supply shock. Inflation is the change in prices:
#
# $$
# \pi_t = p_t - p_{t-1} .
# $$ (tank-inflation)
#
# **Policy.** Each fiscal instrument $z$ (spending, public investment, the three tax rates and, in
# essay 2, transfers) leans against the debt $b$, and the central bank follows a Taylor rule. The
# disturbances $s$ are first-order autoregressions.
#
# $$
# z_t = \gamma_z z_{t-1} + (1 - \gamma_z)\,\phi_z\,(b_{t-1} - y_{t-1} - p_{t-1}) + s_{z,t} ,
# $$ (tank-fiscal-rule)
#
# $$
# r_t = \gamma_R\,r_{t-1} + (1 - \gamma_R)(\gamma_\pi \pi_t + \gamma_Y y_t) + s_{m,t} .
# $$ (tank-taylor)
#
# The government's budget and market clearing close the system: 35 equations in essay 1, and 39 in
# essay 2. Each run writes them all out as Dynare files.
#
# ### Three specifications
#
# A linear model has one stable solution when it has as many stable roots as predetermined
# variables. This is the Blanchard-Kahn condition. The appendix leaves $w_t$ out of
# {eq}`tank-wages`, and at the thesis's parameters it fails the condition.

# %%
chapter.table("stability")

# %% [markdown]
# - **Published**, the default, is the system that reproduces the thesis's tables. It dates
#   {eq}`tank-inflation` a quarter ahead, $E_t \pi_{t+1} = E_t p_{t+1} - p_t$. Like the appendix, it
#   has neither $w_t$ in {eq}`tank-wages` nor the budget {eq}`tank-budget`. The thesis prints no
#   steady state, so we use the recipe of {cite:t}`costajunior2016`, on which it builds.
# - **Minimal** restores {eq}`tank-wages` and {eq}`tank-inflation`, and nothing else.
# - **Consistent** is ours. It also imposes {eq}`tank-budget`, pays all output to labour and capital,
#   counts the cost of using capital, makes revenue equal what households pay, and lets habit act on
#   the expected demand shock.
#
# ## Parameters
#
# Essay 1's are named `fiscal.*` and essay 2's `pandemic.*`. The tables below give their values;
# these are the settings of the run.

# %%
chapter.parameter_table(
    "specification", "horizon", "alternative_share", "seed", "fiscal.estimate", "fiscal.draws",
    "fiscal.chains", "fiscal.data", "fiscal.observables", "fiscal.seasonal_adjustment",
)  # fmt: skip

# %% [markdown]
# ### Essay 1

# %%
chapter.table("table-1.1")

# %% [markdown]
# The other 31 parameters default to the posterior means of Table 1.2.
#
# ### Essay 2

# %%
for number in range(1, 7):
    chapter.table(f"table-2.{number}")

# %% [markdown]
# ### Where the calibration comes from

# %%
chapter.table("text-calibration")
chapter.table("text-sample-means")
chapter.table("text-investment-shares")

# %% [markdown]
# ## Tables and figures
#
# ### Essay 1: the estimation
#
# The thesis observes seven series: the growth of consumption, of private and public investment and
# of spending; inflation; the interest rate; and the consumption tax rate. A Kalman filter gives
# their likelihood, and random-walk Metropolis-Hastings draws from the posterior {cite:p}`an2007`.
# The thesis prints no measurement equations; we assume that each series is observed without error.

# %%
if results.posterior is None:
    chapter.say("This run skips the estimation.")
else:
    if results.sample.simulated:
        chapter.say(
            """
            **No data are installed, so this estimation runs on simulated data.** They come from the
            model at the `fiscal.*` parameters, by default Table 1.2's means. The results test the
            method and say nothing about Brazil. [The manual](../guide/tank.md) gives our estimates on
            the real series, and shows how to get them.
            """
        )
    elif "public_investment" not in results.sample.observations:
        chapter.say(
            """
            **These data have no public investment.** Its shock is then free to fit the other series,
            so its parameters and responses say nothing about Brazil, and may bias the rest.
            """
        )
    chapter.say(
        """
        We ran {chains} chains of {draws:,} draws, kept the second half, and accepted
        {acceptance:.0%} of proposals. The highest R-hat is {r_hat:.3f}, and the smallest effective
        sample is {ess:.0f}. The chains {outcome} the usual bar of {highest_r_hat} and
        {fewest_draws}. The thesis has 200,000 draws a chain, as does `--full`.
        """,
        **findings.diagnostics(results.posterior),
    )
chapter.table("table-1.2")

# %% [markdown]
# Chains have mixed when each, alone, spreads as widely as all of them together {cite:p}`brooks1998`.

# %%
chapter.figure("figure-b.1")

# %% [markdown]
# ### Essay 1: responses to fiscal shocks
#
# The thesis averages each response over its posterior draws. Its figures were not available to us,
# so the panels follow the variables that its text discusses. Each figure says where its bands come
# from.

# %%
chapter.figure("figure-1.1")
chapter.figure("figure-1.2")

# %% [markdown]
# The thesis's robustness check raises the share of non-Ricardians from 40% to 60%. Ours sets it to
# `alternative_share`.

# %%
chapter.figure("figure-1.3")
chapter.figure("figure-1.4")
chapter.table("text-fiscal-responses")
chapter.table("text-fiscal-durations")

# %% [markdown]
# ### Essay 1: what explains fluctuations?
#
# A variance decomposition splits the error of a forecast, so many quarters ahead, among the shocks.

# %%
chapter.table("table-1.3")
chapter.table("table-1.4")

# %% [markdown]
# ### Essay 2: the pandemic

# %%
for number in range(1, 5):
    chapter.figure(f"figure-2.{number}")
chapter.table("text-pandemic-responses")
chapter.table("text-pandemic-durations")

# %%
for number in range(7, 10):
    chapter.table(f"table-2.{number}")
chapter.table("text-restated")

# %% [markdown]
# ## Verdicts

# %%
chapter.verdicts()

# %% [markdown]
# ## Errata and omissions

# %%
chapter.errata()

# %% [markdown]
# The thesis does not print its steady state, its measurement equations, its data or the size of the
# two pandemic shocks, which we take as 0.01, like the others. We chose the published specification
# among readings of the appendix by its fit to essay 2's tables. Essay 1's tables then followed with
# no further choice but the equal shock sizes. No parameter is fitted.
#
# ## Do the conclusions hold?
#
# A conclusion *holds* if it is true in all three specifications, at the same parameters. It *holds
# only as published* if either repair overturns it. Responses are on impact unless we say otherwise.
# Where two numbers stand together, they are for spending and public investment, or for demand and
# supply.

# %%
chapter.claims()

# %% [markdown]
# ### Do monetary shocks dominate?
#
# A shock's share of the variance grows with the square of its size. Tables 1.3 and 1.4 give all
# seven the same size, although Table 1.2 estimates sizes from 0.002 to 0.49.

# %%
chapter.say(
    """
    With each at its own size, the largest source of output's variance at one year is the {shock}
    shock, with {share:.0f}%. The monetary shock has {monetary:.1f}%.
    """,
    **findings.largest_source(results),
)
chapter.figure("shock-sizes")
chapter.table("estimated-sizes")

# %% [markdown]
# A large share for the taxes on labour and capital is no evidence that they drive Brazil's cycle.
# They are not observed, so their shocks take up whatever else the model cannot explain.
#
# ### What can the robustness check move?
#
# Without the budget {eq}`tank-budget`, nothing ties the poor to their income. Their consumption is
# whatever is left of the total after the rich have had theirs. A larger share divides the same
# remainder among more people.

# %%
if moved := findings.moved_by_share(results):
    chapter.say("Of these {count} variables, the share moves {moved}.", **moved)
chapter.table("robustness")

# %% [markdown]
# ### Does spending crowd in consumption?

# %%
chapter.say(
    "On impact of a spending shock, total consumption moves by {impacts}.",
    **findings.crowding_in(results),
)
chapter.figure("fiscal-specifications")
chapter.table("crowding-in")

# %% [markdown]
# ### Do the poor lose more in the pandemic?
#
# In the consistent model the poor consume their earnings, so their loss follows the real wage and
# their hours. A shock that raises wages can then shield them.

# %%
chapter.figure("pandemic-specifications")
chapter.table("who-loses")

# %% [markdown]
# ## What we add
#
# ### Do the accounts add up?
#
# We check each household's budget and the economy's resources along every response. The Ricardian
# budget is not one of the consistent model's equations: it must follow from the others.

# %%
chapter.table("account-gaps")
chapter.table("steady-state")

# %% [markdown]
# ### Fiscal multipliers
#
# A multiplier is the output gained for each real spent. Over $H$ quarters it is a ratio of present
# values, which counts the later cuts and tax rises of {eq}`tank-fiscal-rule`:
#
# $$
# M_H = \frac{\sum_{t<H} \beta^t\,\bar Y y_t}{\sum_{t<H} \beta^t\,\bar G g_t} .
# $$ (tank-multiplier)

# %%
chapter.say(
    """
    On impact, each real of spending changes output by {impact[output]:+.2f} and consumption by
    {impact[consumption]:+.2f}. Over five years the figures are {five_years[output]:+.2f} and
    {five_years[consumption]:+.2f}.
    """,
    **findings.multipliers(results),
)
chapter.table("multipliers")

# %% [markdown]
# ### What do the data tell?
#
# Where a posterior sits on top of its prior, the data have said little.

# %%
chapter.figure("priors-and-posteriors")
if recovery := findings.recovery(results):
    chapter.say(
        """
        With simulated data we know the truth. It lies inside the 90% interval for {inside} of
        {count} parameters. The median error is {prior_error:.0%} of the true value for the prior
        means, {error:.0%} for the posterior means, and {long_error:.0%} for the mode on a history of
        {long_quarters:,} quarters.

        An interval misses when the truth is far from the prior and the data are weak. Two pairs are
        hard to tell apart in any sample. A fiscal rule's smoothing and its shock's persistence can
        swap places with little effect, and the Taylor rule reveals mainly the product
        $(1 - \\gamma_R)\\gamma_\\pi$.
        """,
        **recovery,
    )
chapter.table("recovery")

# %% [markdown]
# The same questions can be put to our own posterior.

# %%
chapter.figure("estimated-responses")
chapter.table("estimated-impacts")
chapter.table("estimated-decomposition")

# %% [markdown]
# ## Try it
#
# Move the share of non-Ricardians and watch total consumption. Then change the specification and
# do it again.

# %%
chapter.panel()

# %% [markdown]
# ## Exercises
#
# All three use the default parameters.
#
# **1.** Table 1.3 gives the monetary shock 90.35% of output's variance on impact, and the capital
# tax 0.09%, with both of size 0.01. Table 1.2 estimates 0.0022 and 0.4914. With pencil and paper,
# which matters more at those sizes?
#
# ```{admonition} Solution
# :class: dropdown
# Variance grows with the square of the size. The monetary part becomes $90.35 \times 0.22^2 = 4.4$,
# and the tax's $0.09 \times 49.14^2 = 217$. The tax matters about 50 times more.
# ```
#
# **2.** In the consistent model, how many households must be non-Ricardian for spending to crowd in
# consumption on impact?
#
# ````{admonition} Solution
# :class: dropdown
# About a third: the sign changes between 32% and 33%.
#
# ```python
# from analysis.tank import Fiscal, solve
#
# for share in (0.30, 0.32, 0.33, 0.40):
#     solution = solve(Fiscal(non_ricardian_share=share), "consistent")
#     print(share, solution.responses("spending").at[0, "consumption"])
# ```
# ````
#
# **3.** Table 1.2 puts the smoothing of public investment between 0.5504 and 0.8675. Does public
# investment crowd in consumption at both ends?
#
# ````{admonition} Solution
# :class: dropdown
# No. The impact is +0.054% at the lower end and −0.037% at the upper. A longer programme means more
# debt, and so higher taxes to come.
#
# ```python
# from analysis.tank import Fiscal, solve
#
# for smoothing in (0.5504, 0.8675):
#     economy = Fiscal().with_changes({"public_investment.smoothing": smoothing})
#     print(smoothing, solve(economy).responses("public_investment").at[0, "consumption"])
# ```
# ````
#
# ## Rerun this chapter
#
# ```bash
# compendium run tank -p specification=consistent -p fiscal.estimate=false
# compendium run tank -p pandemic.habit=0.8 -p pandemic.non_ricardian_share=0.5
# compendium data download brazil-macro
# compendium run tank --full
# ```
#
# The last two commands estimate on the official series, with the thesis's number of draws.
# [The manual](../guide/tank.md) covers your own data, the Python interface and the Dynare files.

# %%
chapter.finish()
