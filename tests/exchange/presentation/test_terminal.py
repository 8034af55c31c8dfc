"""Everything that `analyze` prints about a sheet, compared with hand arithmetic."""

from tests.exchange.exporting import each_specimen
from tests.exchange.tables_by_hand import single_spaced, tables, words_of
from tests.support import cli, write_toml


@each_specimen
def test_the_tables(tmp_path, specimen):
    printed = cli("analyze", write_toml(tmp_path / "sheet.toml", specimen.sheet)).stdout
    heading = "{id} {project} · {location} · {depth_m} m".format(**specimen.sample)
    expected = " ".join([heading, *map(words_of, tables(specimen))])
    assert single_spaced(printed.partition("\nWarnings")[0]) == expected
