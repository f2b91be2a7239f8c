import pytest
from book import Book
from processes import Application, Cluster, Spark


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    return Book(tmp_path_factory.mktemp("book"))


@pytest.fixture(scope="session")
def sparks(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("scratch")
    return {name: Spark(name, scratch) for name in ("spark3", "spark4", "newest")}


@pytest.fixture(scope="session")
def clusters(sparks, tmp_path_factory):
    """Gives the cluster of a Spark, and starts it when it is first asked for."""
    started = {}

    def cluster(name):
        if name not in started:
            started[name] = Cluster(sparks[name], tmp_path_factory.mktemp(name))
            started[name].start()
        return started[name]

    yield cluster
    for each in started.values():
        each.close()


@pytest.fixture
def app(tmp_path):
    return Application(tmp_path)
