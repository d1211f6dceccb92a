"""Each named code gets the answers that its file states, from every method and from search."""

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
