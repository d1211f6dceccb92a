"""`convex1d solve`."""

from collections.abc import Sequence
from functools import partial

import click

from convex1d.cli import options
from convex1d.cli.drawing import obstruction_lines, show_realization
from convex1d.cli.help_sections import Sectioned
from convex1d.cli.inputs import Reading, reading_options
from convex1d.cli.output import Exit, followed_by, note, show, show_json, show_table, wrapped
from convex1d.cli.parallel_options import parallel_options
from convex1d.cli.paths import SOURCE, claim
from convex1d.cli.questions import Questions
from convex1d.cli.solve_inputs import load_codes
from convex1d.cli.solver_options import Solving, proof_stem, solver_options
from convex1d.core.code import Code
from convex1d.core.fields import Ends, EndsName
from convex1d.core.regime import (
    Copies,
    CopiesName,
    Method,
    MethodName,
    Status,
    chosen_regimes,
)
from convex1d.core.result import Result
from convex1d.errors import InputError
from convex1d.formats.documents.results_writing import results_document
from convex1d.parallel.sweeps import Parallel
from convex1d.plots.saving import check_drawable, save_picture
from convex1d.support.deadline import Deadline
from convex1d.support.wording import listed


@click.command(
    "solve", cls=Sectioned, short_help="Build place fields for a code, or say why there are none."
)
@click.argument("sources", type=SOURCE, metavar="FILE...", nargs=-1, required=True)
@click.option("--each", is_flag=True, help="Read each line of FILE as a code of its own.")
@options.space()
@options.sensors()
@options.method
@options.copies
@options.choice("--ends", Ends, None, "Of the fields. By default open if dense, else half-open.")
@options.time_limit()
@options.plot
@options.as_json
@reading_options
@solver_options
@parallel_options
def command(
    sources: Sequence[str],
    each: bool,
    space: str | None,
    sensors: str | None,
    method: MethodName,
    copies: CopiesName,
    ends: EndsName | None,
    time_limit: float | None,
    plot: str | None,
    as_json: bool,
    reading: Reading,
    solving: Solving,
    parallel: Parallel,
) -> None:
    """Decide whether a code can be place fields; build them, or say why not.

    FILE is a file, - for standard input, or a code typed in place. Several codes give one row of
    verdicts each, and each has the time limit to itself. The list in a file from `census -o` needs
    no --each.

    \b
    Examples:
      convex1d solve "{∅, 1, 12, 2}"
      convex1d solve cells.csv --space circle --sensors dense --copies fewest --json
      convex1d solve "{∅, 1, 12, 2}" --where "starts_before(2,1) & generic()"
    """
    codes = load_codes(sources, reading, each=each)
    regimes = chosen_regimes(space or solving.only_space(next(iter(codes.values()))), sensors)
    questions = Questions(tuple(regimes), method, copies, ends, time_limit, solving)
    is_one_code = len(sources) == 1 and sources[0] in codes
    if not is_one_code or parallel.checkpoint or parallel.scheduler:
        if plot or solving.proof:
            raise InputError("--plot and --proof take one code, solved on this machine")
        from convex1d.cli.solve_many import solve_many

        statuses = solve_many(codes, questions, parallel, as_json)
    else:
        code = codes[sources[0]]
        _check_files(code, questions, plot)
        deadline = Deadline(time_limit)
        results = questions.answers(code, deadline)
        with followed_by(partial(_write_files, results, plot, solving, deadline)):
            _report(results, questions, as_json)
        statuses = [result.status for result in results]
    if Status.UNKNOWN in statuses:
        raise click.exceptions.Exit(Exit.OUT_OF_TIME)


def _check_files(code: Code, questions: Questions, plot: str | None) -> None:
    if questions.solving.proof:
        for regime in questions.regimes:
            for suffix in (".cnf", ".drat"):
                claim(proof_stem(questions.solving.proof, regime) + suffix, "--proof")
            if regime.dense and questions.solving.encoding == "precedence":
                raise InputError("the precedence encoding is for --sensors sparse only")
    if plot is not None:
        check_drawable(code, questions.regimes, plot, Copies(questions.copies))


def _write_files(
    results: Sequence[Result], plot: str | None, solving: Solving, deadline: Deadline
) -> None:
    save_picture(results, plot)
    for result in results:
        if solving.proof and result.realizable is False:
            from convex1d.certificates.proofs import save_proof

            stem = proof_stem(solving.proof, result.problem.regime)
            paths = save_proof(
                result, stem, encoding=solving.encoding, time_limit=deadline.remaining
            )
            note(f"wrote {listed(paths)}")


def _report(results: Sequence[Result], questions: Questions, as_json: bool) -> None:
    if questions.method == Method.TREE and results[0].method is not Method.TREE:
        note(f"note: no tree can take side constraints, so the {results[0].method} method answers")
    if as_json:
        show_json(results_document(results, questions.ends))
        return
    verdicts = ([r.space, r.sensors, r.status, r.problem.regime.matrix_property] for r in results)
    show_table(["space", "sensors", "verdict", "matrix"], verdicts)
    regimes_failing: dict[str, list[str]] = {}
    for result in results:
        regime = str(result.problem.regime)
        if result.realization is not None:
            length = result.circumference
            show(f"\n{regime}{f', circumference {length:,}' if length else ''}")
            show_realization(result, questions.ends)
        elif result.obstruction is not None:
            reason = "\n".join([*_shortfall_lines(result), *obstruction_lines(result.obstruction)])
            regimes_failing.setdefault(reason, []).append(regime)
    for reason, regimes in regimes_failing.items():
        show(f"\n{listed(regimes)}\n{reason}")


def _shortfall_lines(result: Result, most: int = 10) -> list[str]:
    shown = result.shortfalls[:most]
    words = result.code.spell_within([shortfall.word for shortfall in shown])
    sentences = [
        f"The word {word} is short by {needed - given:,}: "
        f"it has the count {given:,} and needs {needed:,}."
        for word, (_, given, needed) in zip(words, shown, strict=True)
    ]
    if len(result.shortfalls) > most:
        sentences.append(f"In all, {len(result.shortfalls):,} words are short.")
    return [line for sentence in sentences for line in wrapped(sentence)]
