import pytest

from analysis.health_cge import Parameters, build_model


@pytest.fixture(scope="package")
def model():
    return build_model(Parameters())


@pytest.fixture(scope="package")
def rich_model():
    """A model in which the parts that are idle by default all have work to do."""
    changes = {
        "year": 2015,
        "data.farm_land_share": 0.3,
        "elasticities.export_rigidity": 0.5,
        "elasticities.collective_exports": ["services", "devices"],
    }
    return build_model(Parameters().with_changes(changes))


@pytest.fixture(scope="package")
def results(default_results):
    return default_results("health-cge")
