import gc

import pytest


@pytest.fixture(autouse=True, scope="session")
def _own_cache(request, tmp_path_factory):
    """Finished points stay out of the user's cache, and no earlier run's are served.

    The workers of one run share it, so that each fluid is tabulated and each head is meshed once.
    """
    own = tmp_path_factory.getbasetemp()
    run = own.parent if hasattr(request.config, "workerinput") else own
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("THERMOPROBE_CACHE", str(run / "cache"))
        yield


@pytest.fixture(autouse=True, scope="session")
def _compiled_once():
    """Without stored bytecode, each process that a test starts compiles the package again."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        yield


def pytest_collection_finish():
    # The libraries and tests that are loaded by now are no garbage, and need not be searched.
    gc.freeze()
