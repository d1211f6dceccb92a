"""Builds the manual as a site in build/site, and fails on a broken link or anchor.

Zensical reads one folder, so the pages are first copied to build/pages. They keep the repository's
layout there, with README.md at the root, and so no link needs rewriting.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
README, STYLE, BUILD = ROOT / "README.md", HERE / "style.css", ROOT / "build"
SECTIONS = ("tutorials", "guides", "reference", "theory", "development")
NAMES = re.compile(r"^Names: .*?\.$", re.MULTILINE | re.DOTALL)


def main() -> None:
    sections = {name.title(): _pages_in(ROOT / "docs" / name) for name in SECTIONS}
    sections["Development"].insert(0, ROOT / "CONTRIBUTING.md")
    _copy({README, *(page for pages in sections.values() for page in pages)})
    navigation = [{"Home": _uri(README)}]
    navigation += [{title: list(map(_uri, pages))} for title, pages in sections.items()]
    settings = {"INHERIT": "../docs/site/site.yml", "nav": navigation, "extra_css": [_uri(STYLE)]}
    (BUILD / "site.yml").write_text(json.dumps(settings), encoding="utf-8")
    command = [sys.executable, "-m", "zensical", "build", "--clean", "--strict", "-f", "site.yml"]
    with_formulas = os.environ | {"PYTHONPATH": str(HERE)}
    sys.exit(subprocess.run(command, cwd=BUILD, env=with_formulas).returncode)


def _copy(pages: set[Path]) -> None:
    """The pages and what they link to. Each list of public names becomes their docstrings."""
    shutil.rmtree(BUILD / "pages", ignore_errors=True)
    linked = {path for page in pages for path in _links(page) if path.is_file()}
    for path in {*pages, *linked, STYLE}:
        copy = BUILD / "pages" / _uri(path)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    reference = BUILD / "pages" / "docs" / "reference" / "python.md"
    reference.write_text(NAMES.sub(_entries, reference.read_text("utf-8")), "utf-8")


def _entries(names: re.Match[str]) -> str:
    return "\n\n".join(f"::: convex1d.{name}" for name in re.findall(r"`(\w+)`", names[0]))


def _pages_in(folder: Path) -> list[Path]:
    """In the order of the folder's own README.md, or else of the main one's manual."""
    index = folder / "README.md"
    listed = [index, *_links(index)] if index.exists() else _links(README, after="\n## Manual\n")
    pages = sorted(folder.glob("*.md"))
    return [page for page in dict.fromkeys(listed + pages) if page in pages]


def _links(page: Path, after: str = "") -> list[Path]:
    text = page.read_text(encoding="utf-8")
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", text[text.index(after) :])
    return [(page.parent / target).resolve() for target in targets]


def _uri(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


if __name__ == "__main__":
    main()
