"""Released names, signatures and flags stay: every line of public-interface.txt still holds."""

import inspect
from pathlib import Path

import convex1d as c1
from convex1d.cli.main import COMMANDS, convex1d

RELEASED = Path(__file__).with_name("public-interface.txt")


def parameter_lines(name, function):
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"place {place}"
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        if parameter.name != "self":
            yield f"{name}: {parameter.name}{default} ({where})"


def class_lines(name, kind):
    yield name
    if inspect.isfunction(kind.__init__):
        yield from parameter_lines(name, kind)
    for member in {*dir(kind), *getattr(kind, "__annotations__", ())}:
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            method = inspect.isfunction(value) or inspect.ismethod(value)
            yield from (
                parameter_lines(f"{name}.{member}", value) if method else [f"{name}.{member}"]
            )


def interface_lines():
    for name in c1.__all__:
        value = getattr(c1, name)
        yield from (class_lines if inspect.isclass(value) else parameter_lines)(name, value)
    for name in COMMANDS:
        for option in convex1d.get_command(None, name).params:
            flags = [flag for flag in (*option.opts, *option.secondary_opts) if flag[0] == "-"]
            yield from (f"convex1d {name} {flag}" for flag in flags)


def test_nothing_released_has_changed():
    released = set(RELEASED.read_text(encoding="utf-8").splitlines())
    assert released - set(interface_lines()) == set()


def test_nothing_is_exported_by_accident():
    released = RELEASED.read_text(encoding="utf-8").splitlines()
    assert set(c1.__all__) == {line for line in released if line.isidentifier()}
