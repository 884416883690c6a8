# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Health consumption in general equilibrium

# %% tags=["parameters"]
overrides = {}
full = False

# %%
from analysis import open_chapter
from analysis.health_cge import findings

chapter = open_chapter("health-cge", overrides, full)
results = chapter.results

# %% [markdown]
# ## The question and the findings
#
# An ageing population spends more on health and less on other things. What does that do to the
# economy? {cite:t}`motta2011` builds BR-Saúde, a general equilibrium model of Brazil in 2005, and
# raises households' consumption of health by 1% while their total consumption stays fixed. She
# finds that GDP rises by 0.074%, led by investment, and that households need R\$ 130 million more
# to be as well off as before.
#
# Her database is unpublished. We build one of nearly the same size from the supply and use tables
# of IBGE, Brazil's statistics office, and solve the same model on it.

# %%
chapter.say(
    r"""
    In our run, a change of {shock:+g}% in the consumption of health changes GDP by {gdp:+z.4f}%
    and investment by {investment:+z.4f}%. The dissertation's measure of welfare is
    R\$ {welfare:z,.1f} million; with tastes held fixed, it is R\$ {fixed_tastes:z,.1f} million.
    """,
    **findings.overview(results),
)
chapter.say(
    "The table sums up the *featured simulation*, which this chapter studies in depth: {name}.",
    name=findings.featured_name(results),
)
chapter.headline()

# %% [markdown]
# ### Resumo em português
#
# O que acontece com a economia quando as famílias passam a consumir mais saúde? Motta (2011) usa um
# modelo de equilíbrio geral computável, o BR-Saúde, e conclui que 1% a mais de saúde, com o consumo
# total fixo, eleva o PIB em 0,074%. Como a base de dados original não foi publicada, construímos
# outra a partir das Tabelas de Recursos e Usos do IBGE. Refazemos as onze simulações, examinamos a
# contabilidade do resultado principal e separamos, na medida de bem-estar, o efeito dos preços do
# efeito da mudança de preferências.

# %%
chapter.say_in_portuguese(
    r"""
    Nesta execução, uma variação de {shock:+g}% no consumo de saúde altera o PIB em {gdp:+z.4f}%. A
    medida de bem-estar da dissertação dá R\$ {welfare:z.1f} milhões; com preferências fixas, dá
    R\$ {fixed_tastes:z.1f} milhões.
    """,
    **findings.overview(results),
)

# %% [markdown]
# ## The model
#
# BR-Saúde follows ORANI {cite:p}`dixon1982`. Firms compete and make no pure profit, one household
# stands for all, and prices clear every market. Below, each price $P$ and quantity $X$ is an index
# that equals 1 in the base year, $c$ is a product and $i$ an industry. The shares $s$ come from the
# database, so the base year solves the model by construction.
#
# ### The database
#
# Each column of Figure 8 is a kind of buyer, and each row something that it pays for. We get there
# from IBGE's tables in three steps.
#
# 1. Split seven health products and five health industries out of wider ones, by the dissertation's
#    own figures where it gives them. Each split divides a row or a column, so the tables still
#    balance.
# 2. Spread margins, taxes and imports over the buyers of each product, in proportion to what they
#    buy. Stocks bear none of the three, and exports only margins. Non-profit bodies join government.
# 3. Count operating surplus and mixed income as the income of capital, and share investment among
#    industries.

# %%
chapter.say(
    r"""
    The result has {products} products and {industries} industries, against the dissertation's 117
    and 60, and a GDP of R\$ {gdp:,.0f} billion. With each buyer's demands substituted out, the model
    has {equations:,} equations in {variables:,} variables.
    """,
    **findings.size(results),
)
chapter.figure("figure-8")

# %% [markdown]
# ### Firms
#
# An industry needs its inputs in fixed proportions to its activity $Z_i$. Each input is a mix of a
# domestic and an imported variety {cite:p}`armington1969`, and its primary factor is a mix of
# labour, capital and land. Every such mix has a constant elasticity of substitution (CES), $\sigma$:
#
# $$
# X_k = X \left(\frac{P_k}{P}\right)^{-\sigma}, \qquad
# P = \Big(\sum_k s_k P_k^{1-\sigma}\Big)^{1/(1-\sigma)} .
# $$ (health-cge-ces)
#
# An industry makes several products, and leans towards the dearer ones with a constant elasticity of
# transformation (CET), $\tau$. Its price $P_i$ equals its unit cost, production tax included:
#
# $$
# X_{ci} = Z_i \left(\frac{P_c}{P_i}\right)^{\tau}, \qquad
# P_i = \Big(\sum_c s_{ci} P_c^{1+\tau}\Big)^{1/(1+\tau)} = \text{unit cost}_i .
# $$ (health-cge-cet)

# %%
chapter.figure("figure-9")

# %% [markdown]
# New capital is built in the same way, from products alone. Each industry's investment moves in step
# with its capital, and its rate of return is the rental of capital over the cost of building it.

# %%
chapter.figure("figure-10")

# %% [markdown]
# ### Households
#
# Households have Klein-Rubin preferences. They first buy a subsistence amount of each product, then
# divide what is left, $W$, in fixed shares:
#
# $$
# X_c = (1 - b_c)\, \frac{A_c}{\sum_k s_k A_k} + b_c\, \frac{A_c}{\sum_k m_k A_k}\, \frac{W}{P_c},
# \qquad b_c = \frac{\varepsilon_c}{|\phi|}, \quad m_c = \varepsilon_c s_c .
# $$ (health-cge-demand)
#
# Here $s_c$ is the budget share, $\varepsilon_c$ the expenditure elasticity, $m_c$ the share in an
# extra real of spending and $\phi$ the Frisch parameter. $A_c$ is the taste for the product. To
# raise the consumption of health by 1%, we fix $X_c$ at 1.01 and solve for $A_c$.

# %%
chapter.figure("figure-11")

# %% [markdown]
# ### Prices, trade and markets
#
# A buyer pays the basic price, a tax at the rate $T - 1$ and the margins $m$ of trade and transport,
# which are used in proportion to the flow. Foreigners sell at given world prices, but buy along a
# demand curve with elasticity $\eta_c$. With $\Phi$ the exchange rate,
#
# $$
# P^{\text{buyer}}_c = s_c^{\text{taxed}} P_c T_c + \sum_m s_{cm} P_m, \qquad
# X^{\text{exports}}_c = \left(\frac{P^{\text{buyer}}_c}{\Phi}\right)^{-\eta_c} .
# $$ (health-cge-prices)
#
# Government demand and additions to stocks are set from outside. The output of each product equals
# the sum of all demands for it, margins included.
#
# ### Closures
#
# The model has more variables than equations. A *closure* says which are fixed. All three of ours fix
# the exchange rate, world prices, technology, tax rates, land, stocks and government demand.
#
# | Closure | Capital | Labour | Spending |
# |---|---|---|---|
# | `long-run`, of the dissertation's text | rates of return fixed | employment fixed | real consumption fixed |
# | `annex-5`, of its Annex 5 | rates of return fixed | employment fixed | trade balance fixed |
# | `short-run`, ours | each industry's stock fixed | real wage fixed | trade balance fixed |

# %%
chapter.figure("figure-12")

# %% [markdown]
# ## Parameters

# %%
chapter.parameter_table("year", "frisch", "shock", "closure", "swaps", "method", "steps")
chapter.parameter_table("elasticities.", "sensitivity.")

# %% [markdown]
# These decide how the database is built. *Fitted* values come from the dissertation's tables, so
# agreement with those tables proves nothing. *Assumed* values fill what neither it nor IBGE gives.

# %%
chapter.parameter_table("data.", "split.")

# %% [markdown]
# The elasticities are the dissertation's, mapped to our products and industries; the Armington ones
# are from {cite:t}`tourinho2007`. An industry that merges several of hers takes their mean. Tables
# 3.3 and 3.4 seem to be one row off from freight transport on, so we show both readings.

# %%
chapter.table("table-3")
chapter.table("table-3.1")
chapter.table("table-3.2")
chapter.table("table-3.3")
chapter.table("table-3.4")

# %% [markdown]
# ## Tables and figures
#
# ### Health in the economy
#
# Figures 1 and 3 use IBGE's tables at the previous year's prices, for 2001 to 2005. Health
# consumption here is pharmaceuticals, instruments and private care; health value added is that of
# pharmaceuticals and of private and public care.

# %%
chapter.figure("figure-1")
chapter.figure("figure-3")
chapter.table("table-1")
chapter.table("table-2")
chapter.table("text-shares")

# %% [markdown]
# ### Seven groups of products
#
# Each simulation changes the consumption of one group. When the total is fixed, 1% more of a group
# with budget share $s$ must take about $s / (1 - s)$ per cent from all the others. That one rule is
# enough to read the published Table 5.

# %%
chapter.table("table-4")
chapter.table("table-5")

# %% [markdown]
# ### Four groups within health
#
# The dissertation prints only the signs in Table 7; our sizes follow it. Medicines, veterinary
# medicines and materials come from one industry. By {eq}`health-cge-cet`, more demand for one of
# them brings more supply of the other two, which makes those cheaper.

# %%
chapter.table("table-6")
chapter.table("table-7")
chapter.table("health-consumption")
chapter.table("text-results")

# %% [markdown]
# ### Welfare
#
# The equivalent variation values a change in utility at the old prices, and the compensating
# variation at the new. The dissertation prints one number for both. The last column is ours.

# %%
chapter.table("table-8")
chapter.table("table-9")

# %% [markdown]
# ### Sensitivity
#
# The dissertation gives the Frisch parameter a triangular distribution, 50% either side. Gaussian
# quadrature {cite:p}`devuyst1997` finds the mean and variance of each result from a few runs, and
# Chebyshev's inequality puts at least 95% of the outcomes within 4.47 standard deviations.
#
# Employment moves in the published table, so it cannot come from the long run. Its closure is not
# stated. Our short run is a guess, made with the published table in view.

# %%
chapter.table("table-10")

# %% [markdown]
# ## Verdicts
#
# IBGE has revised its 2005 accounts since 2011, so `close` here means the same sign and within 25%.
# We count no elasticity, and no number that the closure fixes. Table 1 and the quoted shares test the
# database and not the model. A `match` in Table 7 is a match of sign.

# %%
chapter.verdicts()

# %% [markdown]
# ## Errata and omissions

# %%
chapter.errata()

# %% [markdown]
# The dissertation also leaves out:
#
# - **The database**, and with it the income of land and the investment of each industry.
# - **Three blocks of equations:** the normalisation of tastes, the export demand for single products
#   and the rule for investment. We supply them in the manner of ORANI.
# - **The formula for welfare.** We use the change in its utility index times the spending above
#   subsistence.
# - **The elasticity between home and export sales.** By default we make them perfect substitutes.
#
# ## Do the conclusions hold?

# %%
chapter.claims()

# %% [markdown]
# ### The accounting of the headline
#
# With employment, land and technology fixed, real GDP can grow in two ways only. There can be more
# capital, or spending can move to more heavily taxed flows, since GDP at market prices includes
# taxes:
#
# $$
# \frac{\Delta \text{GDP}}{\text{GDP}} = s_K \frac{\Delta K}{K}
# + \sum_f \frac{\text{tax}_f}{\text{GDP}} \frac{\Delta X_f}{X_f} .
# $$ (health-cge-growth)
#
# In the published Tables 4 and 6 GDP rises while capital *falls*, so the tax term must do it all.

# %%
chapter.say(
    r"""
    - **Health.** On our database the published +0.0741% of GDP is R\$ {claimed:,.0f} million, and
      the published −0.028% of capital is worth R\$ {from_capital:,.0f} million. The tax term must
      be R\$ {needed:,.0f} million, from a shock that moves R\$ {one_per_cent:,.0f} million of
      spending. In our run of {shock:+g}% it is R\$ {ours:z,.0f} million.
    """,
    **findings.growth_accounting(results, "health", gdp=0.0741, capital=-0.0280),
)
chapter.say(
    r"""
    - **Health plans.** The tax term must be R\$ {needed:,.0f} million, from a shock that moves
      R\$ {one_per_cent:,.0f} million. In our run of {shock:+g}% it is R\$ {ours:z,.0f} million.
    """,
    **findings.growth_accounting(results, "health_plans", gdp=0.0810, capital=-0.0295),
)
chapter.table("gdp-decomposition")

# %% [markdown]
# ### How stable is our result?
#
# We repeat the featured simulation on IBGE's tables for other years, with each family of elasticities
# halved and doubled, and with other choices in building the database. Then we let all five families
# vary at once.

# %%
chapter.say(
    "Across years, {by_year}. Across assumptions, {by_assumption}.",
    **findings.stability(results),
)
chapter.figure("stability")
chapter.table("years")
chapter.table("assumptions")
chapter.table("joint-interval")

# %% [markdown]
# The closure is a larger choice than any of these. Where employment is free to move, spending more on
# labour-intensive services can create jobs, and so output. That is not the dissertation's mechanism:
# its Table 4 holds employment fixed.

# %%
chapter.table("closures")

# %% [markdown]
# ### What cannot be known
#
# The headline is no misprint: it agrees with the published investment, exports and imports. It comes
# almost wholly from health plans, where 1% more consumption raises *all* investment by 0.64%. If
# investment follows capital, that takes a health plans industry which does some two thirds of
# Brazil's investment. The next table builds such a database, as a probe and not as an estimate.

# %%
chapter.table("investment-probe")

# %% [markdown]
# The probe obeys {eq}`health-cge-growth`, so it can raise GDP by much only if it raises capital. It
# cannot give the published pair of more GDP and less capital. A database that did not balance could,
# but that is a guess, and only the original files could settle it.
#
# ### What the welfare figure measures
#
# Utility in this model counts only spending above subsistence, and the shock changes what subsistence
# is. A taste for luxuries, which have little subsistence in them, frees spending and looks like a
# gain. Take a group with budget share $s$ and marginal share $m$, and raise its consumption by the
# fraction $x$. With total consumption fixed at $C$ and *no price moving*, {eq}`health-cge-demand`
# gives
#
# $$
# \text{measured change in welfare} \approx \frac{C}{|\phi|}\, \frac{m - s}{1 - s}\, x .
# $$ (health-cge-taste)
#
# A measure of what the dissertation means, the cost of the new prices, must hold tastes fixed. Ours
# asks what the new prices and budget are worth to a household with the old tastes. It is positive for
# a gain.

# %%
chapter.say(
    r"""
    Over the eleven simulations, the published measure reaches R\$ {largest:,.0f} million in size.
    The formula with no prices in it is never further from it than R\$ {gap:,.0f} million. At fixed
    tastes, the largest effect is R\$ {fixed_tastes:,.1f} million.
    """,
    **findings.welfare(results),
)
chapter.figure("welfare-measures")
chapter.table("welfare-parts")

# %% [markdown]
# Because the measure rests on expenditure elasticities, it is where the two readings of Table 3.3
# part. We made the moved rows the default for their economic sense, knowing both sets of results.

# %%
chapter.table("row-shift")

# %% [markdown]
# ## What we add
#
# ### Winners and losers
#
# The dissertation sets out to report output, jobs and investment by industry, but prints no such
# table. Here they are for the featured simulation.

# %%
chapter.say(
    """
    Output rises in {growing} industries and falls in {shrinking}. The change runs from
    {best_change:+z.2f}% ({best}) to {worst_change:+z.2f}% ({worst}). Some industries gain
    {gained:,.1f} thousand jobs and others lose {lost:,.1f} thousand. The two need not cancel even
    when employment is fixed, because the model weights jobs by their pay.
    """,
    **findings.industries(results),
)
chapter.figure("winners-and-losers")
chapter.table("industry-results")
chapter.figure("consumption-vector")
chapter.table("product-results")

# %% [markdown]
# ### An exact solution
#
# {cite:t}`johansen1960` solves such a model by linearising it once. Euler's method splits the shock
# into steps and linearises again after each. The dissertation uses Gragg's refinement, in 2, 4 and 6
# steps, and extrapolates. We write the equations once, in levels, and differentiate them
# automatically. So we can use all three methods, and also solve exactly by Newton's.

# %%
chapter.table("methods")

# %% [markdown]
# ### Checks
#
# A 1% rise in the exchange rate must raise every price by 1% and move no quantity. A 1% rise in every
# fixed quantity must do the reverse. No equation makes incomes equal spending, so their equality
# tests the whole system. These checks run whenever the page is built.

# %%
chapter.table("checks")

# %% [markdown]
# ## Try it
#
# Choose the group that households want more or less of, and the closure. Does GDP rise with the
# consumption of health under any closure?

# %%
chapter.panel()

# %% [markdown]
# ## Exercises
#
# The solutions refer to the default parameters.
#
# **1.** Health takes 7.3% of households' spending in our database. With no model, predict the fall in
# the other groups when health rises by 1%. What share does the published fall of about 0.094% imply?
#
# ```{admonition} Solution
# :class: dropdown
# A fixed total needs $s \cdot 1 + (1 - s)\, x = 0$, so $x = -0.073 / 0.927 = -0.079$%. The first
# column of our Table 5 runs from −0.074% to −0.081%. The published fall implies
# $s = 0.094 / 1.094 = 8.6$%.
# ```
#
# **2.** Double the Frisch parameter to −3.88. Use {eq}`health-cge-taste` to predict the welfare figure
# for health, then run it. Does GDP respond as much?
#
# ```{admonition} Solution
# :class: dropdown
# Spending above subsistence halves, so the figure should halve. With `-p frisch=-3.88` it goes from
# R\$ 114 million to R\$ 56 million, while GDP only goes from −0.0074% to −0.0076%. The real economy is
# nearly the same; the yardstick has changed.
# ```
#
# **3.** Run the scenario `tariff-on-medicines.yml`, which makes imported medicines 20% dearer.
# Households gain. Why? Then add `-p elasticities.export_scale=10`.
#
# ```{admonition} Solution
# :class: dropdown
# Imports of medicines fall by 6.9%. With the trade balance fixed Brazil exports less, and by
# {eq}`health-cge-prices` it gets better prices for what it still sells. Most export elasticities are
# near 1, so this gain is large: R\$ 274 million at fixed tastes. With elasticities ten times as
# large, as for a small country, it turns into a loss of R\$ 41 million. Neither figure counts the
# harm to health of going without medicine.
# ```
#
# ## Rerun this chapter
#
# ```bash
# compendium run health-cge -p year=2019 -p shock_percent=5 --out recent
# compendium run health-cge -f data/scenarios/health-cge/tariff-on-medicines.yml --out tariff
# compendium sweep health-cge frisch=-1.5,-1.94,-3 --out frisch
# ```
#
# In the notebook, set `overrides` in the first cell, such as `{"shocked_group": "medicines"}`. Each
# run also exports its database. [The manual](../guide/health-cge.md) lists every variable that can
# be shocked or swapped, and shows how to bring your own tables and elasticities.

# %%
chapter.finish()
