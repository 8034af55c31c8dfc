import shutil

import pytest

from tests.support import DATA


@pytest.fixture
def stored(db):
    shutil.copy(DATA / "format-1" / "lab.db", db)
    return db
