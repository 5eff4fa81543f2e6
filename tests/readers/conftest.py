import pytest

import geomodel as gm


@pytest.fixture
def read(tmp_path):
    def read(content, name="links.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return gm.load(tmp_path / name, **options)

    return read
