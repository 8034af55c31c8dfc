"""A file is written whole or not at all, under a name that can do no harm."""

import pytest

from core.base.errors import InputError, SoilbenchError
from exchange.files.writing import safe_name, write_whole


def test_a_file_is_replaced_only_when_asked(tmp_path):
    path = tmp_path / "out.csv"
    write_whole(path, b"first")
    with pytest.raises(InputError, match="--force"):
        write_whole(path, b"second")
    assert path.read_bytes() == b"first"
    write_whole(path, b"second", replace=True)
    assert path.read_bytes() == b"second"
    assert list(tmp_path.iterdir()) == [path]


def test_a_write_that_fails_leaves_nothing_behind(tmp_path):
    folder = tmp_path / "out.csv"
    folder.mkdir()
    with pytest.raises(SoilbenchError, match="Cannot write"):
        write_whole(folder, b"data", replace=True)
    assert list(tmp_path.iterdir()) == [folder]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"there is no folder .*reports"):
        write_whole(tmp_path / "reports" / "out.csv", b"data")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("BH1-2.0", "BH1-2.0"),
        ("../TP 3/a", "TP_3_a"),
        ("nul.pdf", "_nul.pdf"),
        ("???", "sample"),
        ("x" * 61, "x" * 60),
    ],
)
def test_a_sample_s_id_as_a_file_name(text, name):
    assert safe_name(text) == name
