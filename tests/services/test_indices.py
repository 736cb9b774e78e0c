"""An import is planned without writing, and applied only with its revisions accepted."""

import pytest

from site_builder.model.problems import ContentError
from site_builder.services.indices import apply_import, import_effects, plan_import, show_index
from tests.support.releases import APRIL, HEAT, edit, sample_project, snapshot


@pytest.fixture
def plan(tmp_path):
    sample_project(tmp_path)
    (tmp_path / "new.csv").write_text("Monat;Wert\n2024-02;115,0\n2024-09;122,0\n", "utf-8")
    return plan_import(tmp_path / "new.csv", "heat", project=tmp_path)


def test_the_prices_that_would_move_are_known_before_anything_is_written(plan, tmp_path):
    (effect,) = import_effects(plan, project=tmp_path)
    # By hand: W is (109 + 115) / 2 = 112, and 100.00 × (0.5 × 1.12 + 0.5 × 1.2) = 116.00.
    moves = [(move.new.id, str(move.old_net), str(move.new.net)) for move in effect.moves]
    assert (str(effect.stand), moves) == (APRIL, [("AP", "115.00", "116.00")])
    assert "111.0" in (tmp_path / HEAT).read_text("utf-8")


def test_a_revision_is_written_only_once_it_is_accepted(plan, tmp_path):
    before = snapshot(tmp_path)
    with pytest.raises(ContentError) as caught:
        apply_import(plan)
    assert caught.value.problems[0].needs == "accept_revisions" and snapshot(tmp_path) == before
    apply_import(plan, accept_revisions=True)
    values = [
        str(entry.amount) for entry in show_index("heat", project=tmp_path).series.observations
    ]
    assert values == ["109.0", "115.0", "119.0", "121.0", "122.0"]


def test_a_plan_for_a_file_that_has_changed_since_is_refused(plan, tmp_path):
    edit(tmp_path, HEAT, "109.0", "108.0")
    with pytest.raises(ContentError, match="was changed"):
        apply_import(plan, accept_revisions=True)
    assert "108.0" in (tmp_path / HEAT).read_text("utf-8")
