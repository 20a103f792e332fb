import pytest


@pytest.fixture(scope="session")
def file(tmp_path_factory):
    """Writes text or bytes. One file serves a whole session, so that property tests can use it."""
    path = tmp_path_factory.mktemp("files") / "input.csv"

    def write(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
