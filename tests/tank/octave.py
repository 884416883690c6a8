"""Run exported files in Dynare, for the tests and the benchmark."""

import re
import subprocess

import scipy.io

from analysis.tank import export_dynare

# Sets up the estimation and stops before the search for the mode.
_NO_SEARCH = "mode_compute=0, mh_replic=0, plot_priors=0, nograph, kalman_algo=1"
_POSTERIOR = """
options_.qz_criterium = 1 + 1e-6;
x = get_all_parameters(estim_params_, M_);
bounds = prior_bounds(bayestopt_, options_.prior_trunc);
evaluate = @() -dsge_likelihood(x, dataset_, dataset_info, options_, M_, estim_params_, ...
                                bayestopt_, bounds, oo_);
b = bayestopt_;
log_prior = priordens(x, b.pshape, b.p6, b.p7, b.p3, b.p4);
log_posterior = evaluate();
seconds = Inf;
for repeat = 1:3
    start = cputime();
    for k = 1:{calls}, evaluate(); end
    seconds = min(seconds, (cputime() - start) / {calls});
end
save('-v6', 'result.mat', 'log_prior', 'log_posterior', 'seconds');
"""
_RESPONSES = """
irfs = oo_.irfs; names = M_.endo_names; shocks = M_.exo_names;
shares = oo_.conditional_variance_decomposition;
save('-v6', 'result.mat', 'irfs', 'names', 'shocks', 'shares');
"""


def _run(folder, script):
    commands = f"addpath /usr/lib/dynare/matlab; dynare tank_model nolog\n{script}"
    (folder / "judge.m").write_text(commands)
    done = subprocess.run(
        ["octave", "--no-gui", "--norc", "--quiet", "judge.m"],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert (folder / "result.mat").exists(), done.stdout[-2000:] + done.stderr[-2000:]
    return scipy.io.loadmat(folder / "result.mat", simplify_cells=True)


def dynare_responses(folder, economy, specification):
    export_dynare(folder / "tank_model.mod", economy, specification)
    return _run(folder, _RESPONSES)


def dynare_posterior(folder, economy, specification, observations, calls=1):
    path = folder / "tank_model.mod"
    export_dynare(path, economy, specification, observations)
    path.write_text(re.sub(r"mh_replic=.*\)", _NO_SEARCH + ")", path.read_text()))
    return _run(folder, _POSTERIOR.format(calls=calls))
