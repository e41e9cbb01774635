import pytest

from tests.published import TOPICS

ROWS = [row for topic in TOPICS for row in topic.ROWS]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.source}: {row.quantity}")
def test_a_published_figure(row):
    pairs = zip(row.wanted, row.tolerances, strict=True)
    assert row.found() == [pytest.approx(wanted, abs=within) for wanted, within in pairs]
