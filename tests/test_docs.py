"""The manual's examples run and print what it says, and its links and references are right."""

import doctest
import html
import inspect
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
import pytest
from markdown_it import MarkdownIt

import convex1d as c1
from convex1d.cli.main import COMMANDS

ROOT = Path(__file__).parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def linked(text, folder):
    return [folder / target for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", text)]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    matplotlib.use("agg")


@pytest.mark.large
@pytest.mark.usefixtures("scratch")
@pages_with("pycon")
@pytest.mark.slow
def test_python_examples(page):
    examples = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(examples, {}, page.name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.large
@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize(
    "name", [n for n in c1.__all__ if ">>>" in inspect.getsource(getattr(c1, n))]
)
@pytest.mark.slow
def test_docstring_examples(name):
    runner = doctest.DocTestRunner(optionflags=FLAGS)
    for test in doctest.DocTestFinder().find(getattr(c1, name), globs={"c1": c1, "np": np}):
        runner.run(test)
    assert (runner.failures, runner.tries > 0) == (0, True)


@pytest.mark.large
@pytest.mark.usefixtures("scratch")
@pages_with("console")
@pytest.mark.slow
def test_command_examples(page):
    for session in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, shown = session.split("\n", 1)
        done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, (command, done.stderr)
        assert doctest.OutputChecker().check_output(shown, done.stdout, FLAGS), done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = linked(page.read_text(encoding="utf-8"), page.parent)
    assert [target for target in targets if not target.exists()] == []


def test_the_indexes_list_every_page():
    """The site takes the order of its pages from these two."""
    readme = README.read_text(encoding="utf-8")
    theory = DOCS / "theory" / "README.md"
    assert theory in linked(readme, ROOT)
    listed = linked(readme.split("\n## Manual\n")[1], ROOT)
    listed += linked(theory.read_text(encoding="utf-8"), theory.parent)
    assert set(DOCS.rglob("*.md")) - {theory, *listed} == set()


def test_ci_runs_the_test_command_of_the_readme():
    (command,) = (line for line in "".join(blocks(README, "sh")).splitlines() if "pytest" in line)
    assert command in (ROOT / ".ci" / "run").read_text()


def test_the_python_reference_has_every_public_name_once():
    reference = (DOCS / "reference" / "python.md").read_text(encoding="utf-8")
    groups = re.findall(r"^Names: .*?\.$", reference, re.MULTILINE | re.DOTALL)
    assert sorted(re.findall(r"`(\w+)`", "".join(groups))) == sorted(c1.__all__)


def test_the_command_reference_is_current():
    script = runpy.run_path(DOCS / "site" / "command_reference.py")
    committed = script["PAGE"].read_text(encoding="utf-8")
    assert committed == script["page_text"](), "run: python docs/site/command_reference.py"


@pytest.mark.parametrize("page", sorted(DOCS.glob("theory/*.md")), ids=lambda page: page.name)
@pytest.mark.slow
def test_markdown_leaves_the_formulas_alone(page):
    """GitHub reads a formula as Markdown first, which drops escapes and takes _ for emphasis."""
    text = re.sub(r"(?ms)^```.*?^```", "", page.read_text(encoding="utf-8"))
    rendered = html.unescape(MarkdownIt().enable("table").render(text))
    formula = re.compile(r"\$\$[^$]+\$\$|\$[^$]+\$")
    assert formula.findall(rendered) == formula.findall(text)


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example_and_json(cli, command):
    text = cli(command, "--help").stdout
    assert re.search(rf"Examples?:\n(.*\n)*? +convex1d {command} ", text)
    assert "--json" in text
