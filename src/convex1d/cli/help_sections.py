"""Help pages that group the options by purpose."""

import click

_FEWEST_TO_GROUP = 8
_QUESTION = "The question"
# An option that is not listed here belongs to the question.
_FLAGS_UNDER = {
    "Constraints": "where adjacent not-adjacent at-end at-least at-most before first",
    "Method and limits": "method encoding solver time-limit seed controls resamples",
    "Many cores": "jobs scheduler checkpoint",
    "Output": (
        "json plot output form format ends edges proof export save positions confidence tuning "
        "fields"
    ),
    "Behaviour and time": "measured period min-speed trials epoch decode",
    "Reading a code": "each words threshold ones zeros add-empty notation long count-column",
    "Reading a recording": "transpose traces units sample-rate spike-columns",
    "Reading a file": "header row-names totals ignore delimiter array charset",
    "Help": "help",
}
_HEADING_OF = {flag: heading for heading, flags in _FLAGS_UNDER.items() for flag in flags.split()}


class Sectioned(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [it for it in self.get_params(ctx) if isinstance(it, click.Option)]
        if len(options) < _FEWEST_TO_GROUP:
            super().format_options(ctx, formatter)
            return
        for heading in (_QUESTION, *_FLAGS_UNDER):
            own = (it.get_help_record(ctx) for it in options if self.heading_of(it) == heading)
            if records := list(filter(None, own)):
                with formatter.section(heading):
                    formatter.write_dl(records)

    def heading_of(self, option: click.Option) -> str:
        return _HEADING_OF.get(max(option.opts, key=len).removeprefix("--"), _QUESTION)
