"""Each named code gets the answers that its file states, from every method and from search."""

import csv
import os
import re
from pathlib import Path

import pytest
from oracle import REGIMES, least_copies, to_words

import convex1d as c1

INSTANCES = sorted((Path(__file__).parents[1] / "instances").glob("*.txt"))


def stated_length(path, space, sensors):
    """The stated length of the shortest sequence, or None for a stated no."""
    verdict = rf"^# {space} {sensors}: (?:unrealizable|realizable, shortest sequence (\d+))$"
    length = re.search(verdict, path.read_text(encoding="utf-8"), re.MULTILINE)[1]
    return length and int(length)


@pytest.mark.parametrize(("space", "sensors"), REGIMES)
@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
@pytest.mark.slow
def test_stated_answers(path, space, sensors):
    assert "\n# source: " in path.read_text(encoding="utf-8")
    code, length = c1.read(path), stated_length(path, space, sensors)
    assert min(map(sum, least_copies(to_words(code), space, sensors)), default=None) == length
    for method in ("tree", "sat", "cp"):
        result = c1.realize(code, space, sensors, method, copies="fewest")
        assert (result.sequence and len(result.sequence)) == length


@pytest.mark.parametrize("family", ["I", "II", "III", "IV", "V"])
def test_tucker_instances_are_of_their_family(family):
    (path,) = (path for path in INSTANCES if path.stem == f"tucker-{family.lower()}")
    assert c1.realize(c1.read(path)).obstruction.family == family


def test_every_possible_pattern_of_verdicts_has_an_instance():
    patterns = {tuple(bool(stated_length(path, *r)) for r in REGIMES) for path in INSTANCES}
    assert len(patterns) == 7


with (INSTANCES[0].parent / "paper-index.csv").open(encoding="utf-8") as index:
    PAPER = list(csv.DictReader(index))


@pytest.mark.parametrize("row", PAPER, ids=lambda row: row["file"])
def test_every_column_of_the_papers_index(row):
    path = INSTANCES[0].parent / row["file"]
    code = c1.read(path)
    assert f"1702.06907, {row['reference']}\n" in path.read_text(encoding="utf-8")
    for space, sensors in REGIMES:
        result = c1.realize(code, space, sensors, copies="fewest")
        assert result.status == row[f"{space}_{sensors}"]
        assert str(len(result.sequence or "") or "") == row[f"{space}_{sensors}_shortest"]
    assert c1.classify(code).holds == row["as_printed"].split()
    given = [c1.realize(code, *regime, copies="given") for regime in REGIMES]
    assert [r.problem.regime.matrix_property for r in given if r.realizable] == row[
        "copies_given"
    ].split()


def test_every_instance_is_an_example_that_says_what_it_holds(cli):
    files = {path.name for path in INSTANCES[0].parent.iterdir()} - {"paper-index.csv"}
    assert {path.name for path in c1.examples().values()} == files
    assert all(path.read_text(encoding="utf-8").startswith("# ") for path in c1.examples().values())
    assert "example:tucker-i " in cli("examples").stdout


def test_an_example_is_read_by_name_unless_a_file_has_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert c1.read("example:nowhere") == c1.read(INSTANCES[0].parent / "nowhere.txt")
    with pytest.raises(c1.InputError, match=r"example:cemetary: no example .* nearest is cemetery"):
        c1.read("example:cemetary")
    if os.name != "nt":  # where a name cannot hold a colon
        Path("example:nowhere").write_text("{1, 2}")
        assert len(c1.read("example:nowhere")) == 2
