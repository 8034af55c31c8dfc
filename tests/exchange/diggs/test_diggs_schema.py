"""Our DIGGS, judged by its schema."""

from xml.etree import ElementTree

from tests.exchange.awkward_samples import NAMES, written


def test_diggs_is_valid(tmp_path, awkward):
    from pydiggs import validator

    path, _ = written(tmp_path, ".xml", awkward)
    assert validator(str(path), output_log=False).schema_check()
    assert NAMES[1] in "".join(ElementTree.parse(path).getroot().itertext())
