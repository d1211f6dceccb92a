"""What holds of every public name: it copies, it refuses nonsense plainly, and it is typed."""

import ast
import copy
import inspect
import json
import pickle
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

import convex1d as c1

STAR, TRIANGLE = c1.Code.parse("{∅, 1, 2, 3}"), c1.Code.parse("{12, 23, 13}")
COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing, 0))]
CLASSES = [name for name in c1.__all__ if inspect.isclass(getattr(c1, name))]
FUNCTIONS = [name for name in c1.__all__ if name not in CLASSES]
COUNTS = np.random.default_rng(0).poisson(1, (100, 3))


@cache
def examples():
    """An object of each public class, and what can be seen of it."""
    fit = c1.fit(np.random.default_rng(0).poisson(1, (400, 3)), controls=1)
    fit = fit.calibrated(fit.times, fit.times)
    report = c1.crosscheck(STAR, lambda *_: False, methods=["tree"])
    census, tree = c1.census(2), c1.PCTree.from_code(STAR, "line")
    tree.add([0, 2])
    classified = c1.classify(TRIANGLE.to_matrix())
    short = c1.realize(STAR, "line", "dense", copies="given")
    repairs = [c1.repair(TRIANGLE, by=by) for by in ("drop-words", "drop-neurons", "flip")]
    repairs.append(c1.repair(c1.Code.parse("{1, 2}"), by="add-words", sensors="dense"))
    meet, form = c1.Meet(1, 2), c1.canonical_form(STAR)
    errors = [
        getattr(c1, name)("cause") for name in CLASSES if issubclass(getattr(c1, name), Exception)
    ]
    return [
        *(STAR, c1.realize(STAR), short, short.obstruction, short.shortfalls[0], short.status),
        *(c1.Field(0, 1), tree, c1.PCTree("abc"), tree.pq_tree(), c1.Model(STAR), *errors),
        *(c1.Adjacent([1], [2]), c1.NotAdjacent([1], [2]), c1.AtEnd([1]), c1.AtLeast([1], 2)),
        *(c1.AtMost([1], 2), *repairs, *(repair.changes[0] for repair in repairs)),
        *(fit, fit.recording, fit.comparison, fit.comparison.line, report, report.disagreement),
        *(census, census.by_words[1], c1.count_interval_sets(3), c1.signature(STAR)),
        *(c1.signature(STAR).graph, c1.count_codes(2), c1.worst_case_intervals(2)),
        *(c1.fewest_intervals(TRIANGLE), c1.reorder(TRIANGLE.to_matrix()), classified),
        *(classified.violations["CO"], fit.calibration, c1.Model.on(2), c1.Generic()),
        *(c1.Occurs([1], [2]), c1.Shows([1]), c1.Only([[1], []]), meet, c1.Inside(1, 2)),
        *(c1.StartsBefore(1, 2), c1.EndsBefore(1, 2), c1.StartInOrder(1, 2, 3), c1.Before([], [1])),
        *(
            meet & meet,
            meet | ~meet,
            meet >> meet,
            c1.Count([meet], [2]),
            c1.WordCount(),
            c1.Depth(),
        ),
        *c1.reorder(STAR).free_moves,
        *fit.comparison.checks,
        *(form, *form, c1.canonical_form(c1.Code.parse("{∅, 12, 23, 13}"))),
        *(c1.box_dimension(STAR), c1.box_dimension(TRIANGLE)),
        *(c1.search(2, [meet, ~c1.Meet(1)]), c1.search(2, maximize=c1.Depth())),
    ]


def seen(thing):
    """Every public attribute, as text without addresses."""
    names = [name for name in dir(thing) if not name.startswith("_")]
    values = [str(thing), *(getattr(thing, name) for name in names)]
    return re.sub(r" at 0x\w+", "", repr([value for value in values if not callable(value)]))


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.slow
def test_every_public_object_pickles_and_copies(name):
    things = [thing for thing in examples() if isinstance(thing, getattr(c1, name))]
    assert things
    for thing in things:
        assert [seen(copier(thing)) for copier in COPIERS] == [seen(thing)] * 3


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_changes_by_itself(copier):
    tree, model = c1.PCTree(4), c1.Model(STAR)
    assert copier(tree).add([0, 1])
    twin = copier(model)
    twin.add_clause([])
    assert (tree.count_orders(), model.solve().realizable, twin.solve().realizable) == (
        6,
        True,
        False,
    )


@pytest.mark.large
@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.slow
def test_a_deep_tree_copies(copier):
    tree = c1.PCTree(2000, "line")
    assert all(tree.add(range(size)) for size in range(2000))
    assert str(copier(tree)) == str(copier(tree.pq_tree())) == str(tree)


def calls():
    """A sound call of each public function and method that takes arguments."""
    yes, no, model = c1.realize(STAR), c1.realize(TRIANGLE), c1.Model(STAR)
    c1.save(yes, "saved.json")
    np.save("counts.npy", COUNTS)
    methods = {"adjacent": ([1], [2]), "step": ([1], [2]), "at_end": ([1],), "visits": ([1], 1)}
    methods |= {"add_clause": ([1],), "solve": (), "value": (1,), "solutions": ()}
    methods |= {
        "add": ([],),
        "literal": (c1.Meet(1),),
        "add_clauses": ([],),
        "minimize": (c1.Depth(),),
    }
    return [
        *((getattr(model, name), *arguments) for name, arguments in methods.items()),
        (c1.Model(STAR, encoding="slots").at, [1], 0),
        (c1.Model(STAR, encoding="precedence").before, [1], [2]),
        *((c1.Code.parse, "{1}"), (c1.Code.from_sets, [[1]]), (c1.Code.from_matrix, [[1]])),
        *((STAR.word, 0), (STAR.spell, 0), (STAR.index, [1]), (STAR.restricted_to, [1])),
        *((yes.fields_with, "open"), (no.shrinking_within, 1), (c1.Field, 0, 1), (c1.Model, STAR)),
        *((c1.PCTree, 3), (c1.PCTree.from_code, STAR), (c1.PCTree("ab").add, "a")),
        *((c1.Adjacent, [1], [2]), (c1.AtEnd, [1]), (c1.AtMost, [1], 1), (c1.signature, STAR)),
        *((c1.realize, STAR), (c1.realizations, STAR), (c1.code_from_fields, [(0, 1)])),
        *((c1.read, "saved.json"), (c1.verify, "saved.json"), (c1.write, STAR, "new.txt")),
        *((c1.load, "saved.json"), (c1.read_codes, "saved.json"), (c1.examples,)),
        *((c1.save, yes, "new.json"), (c1.save_proof, no, "proof"), (c1.plot, yes), (c1.tikz, yes)),
        *(
            (c1.census, 1),
            (c1.census_codes, 1),
            (c1.minimal_obstructions, 2),
            (c1.count_obstructions, 2),
            (c1.interval_sets, 1),
        ),
        *((c1.count_interval_sets, 1), (c1.smallest_counterexample, bool, [STAR])),
        *((c1.bin_spikes, [[1.0]]), (c1.binarize, COUNTS), (c1.fit, COUNTS, {"space": "line"})),
        *((c1.read_recording, "counts.npy"), (c1.Recording, [[1]], [0], "a", [True], 1)),
        *((c1.count_codes, 1), (c1.to_subspace, [[1]]), (c1.from_subspace, [[1]])),
        *((c1.to_square_zero, [[1]]), (c1.from_square_zero, [[0]])),
        *((c1.fewest_intervals, TRIANGLE), (c1.worst_case_intervals, 1)),
        *((c1.reorder, np.eye(2)), (c1.classify, np.eye(2))),
        *((c1.search, 2), (c1.search_codes, 2), (c1.Model.on, 2), (c1.Count, [c1.Generic()])),
        *((c1.Occurs, [1]), (c1.Only, [[1]]), (c1.Inside, 1, 2), (c1.AllOf, [])),
        *((c1.Implies, c1.Generic(), c1.Generic()), (c1.Generic().holds, [[1]])),
        *((STAR.with_words, [[1]]), (STAR.without_words, [[1]]), (STAR.renamed, {"names": {1: 4}})),
        *((STAR.trunk, [1]), (STAR.link, [1]), (STAR.complemented, [1]), (STAR.__contains__, [1])),
        *((c1.maximal_words, STAR), (c1.intersection_product, STAR, STAR)),
        *((c1.is_intersection_complete, STAR), (c1.is_max_intersection_complete, STAR)),
        *((c1.find_renaming, STAR, STAR), (c1.Code.from_ideal, "x1"), (c1.canonical_form, STAR)),
        (c1.canonical_form(STAR).to_text,),
        (c1.crosscheck, STAR, {"methods": ["tree"]}),
        (c1.box_dimension, STAR),
        (c1.generate, "stars", {"neurons": 3}),
        (c1.repair, TRIANGLE, {"by": "drop-words"}),
    ]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:More than 20 figures")
def test_nonsense_in_any_argument_is_an_input_error_or_harmless(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    nonsense = [
        object(),
        None,
        -1.5,
        b"?",
        [[1]],
        {"a": []},
        pd.DataFrame({"a": [2]}),
        c1.PCTree(2),
    ]
    assert set(FUNCTIONS) <= {call[0].__name__ for call in calls()}
    escaped = []
    for function, *arguments in calls():
        options = arguments.pop() if arguments and isinstance(arguments[-1], dict) else {}
        sound = inspect.signature(function).bind(*arguments, **options).arguments
        for name, parameter in inspect.signature(function).parameters.items():
            if isinstance(parameter.default, bool) or parameter.kind is parameter.VAR_KEYWORD:
                continue
            for value in nonsense:
                try:
                    with suppress(c1.InputError):
                        if isinstance(result := function(**{**sound, name: value}), Iterator):
                            list(islice(result, 2))
                except Exception as error:
                    escaped.append(f"{function.__qualname__}({name}={value!r:.12}): {error!r:.60}")
    assert not escaped, "\n".join(escaped)


def test_the_constructor_of_a_code_points_to_the_ways_to_make_one():
    with pytest.raises(c1.InputError, match=r"Code\.from_matrix"):
        c1.Code(pd.DataFrame({"a": [1]}))


def test_numpy_integers_are_whole_numbers():
    assert c1.census(np.int8(2), jobs=np.int64(1)) == c1.census(2)


def test_the_old_handlers_catch_the_new_errors(tmp_path):
    assert issubclass(c1.SolverFailure, c1.InputError)
    np.save(tmp_path / "wide.npy", np.empty((0, 2**25)))
    for too_large in (lambda: c1.census(9), lambda: c1.read(tmp_path / "wide.npy")):
        with pytest.raises(c1.InputError) as caught:
            too_large()
        assert caught.type is c1.TooLarge


def test_only_a_yes_is_true_without_a_warning():
    results = c1.realize(STAR), c1.realize(TRIANGLE), c1.realize(STAR, time_limit=0)
    assert [result.realizable for result in results] == [True, False, None]
    assert all([results[0], c1.signature(STAR), c1.repair(TRIANGLE, by="flip")])
    disagreed = c1.crosscheck(STAR, lambda *_: False, methods=["tree"])
    for other in (
        *results[1:],
        c1.signature(TRIANGLE),
        disagreed,
        c1.repair(TRIANGLE, by="add-words"),
    ):
        with pytest.warns(UserWarning, match="counts as true") as caught:
            assert other
        assert caught[0].filename == __file__


@pytest.mark.parametrize("name", FUNCTIONS)
def test_choices_are_literals_and_results_are_public(name):
    signature = inspect.signature(getattr(c1, name))
    choices = "space sensors copies method encoding by ends form notation words family kind"
    for choice in set(choices.split()) & set(signature.parameters):
        assert "Literal[" in str(signature.parameters[choice].annotation)
    returned = str(signature).partition("->")[2]
    assert set(re.findall(r"convex1d[\w.]*\.(\w+)", returned)) <= set(c1.__all__)


@pytest.mark.slow
def test_python_saves_what_the_commands_print(cli, tmp_path):
    np.save(tmp_path / "counts.npy", COUNTS)
    for thing, arguments in [
        (c1.repair(TRIANGLE, by="flip"), ["repair", "{12, 23, 13}", "--by", "flip"]),
        (c1.census(3), ["census", 3, "--space", "line", "--sensors", "sparse"]),
        (c1.fit(COUNTS, space="line"), ["fit", tmp_path / "counts.npy", "--space", "line"]),
    ]:
        c1.save(thing, tmp_path / "saved.json")
        assert json.loads((tmp_path / "saved.json").read_text()) == cli(*arguments, "--json").json


@pytest.mark.slow
def test_no_two_modules_or_classes_share_a_name():
    paths = [p for p in Path(c1.__file__).parent.rglob("*.py") if p.name != "__init__.py"]
    nodes = [node for path in paths for node in ast.parse(path.read_bytes()).body]
    names = [path.name for path in paths]
    names += [node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef)]
    assert [name for name, count in Counter(names).items() if count > 1] == []
