"""The command line, with a parser for each subcommand."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from .commands import almanac, eclipses, ephemeris, events, kernel, plan, secular
from .words import joined, spelled_out, with_star_as_start

COMMANDS = {
    module.__name__.rpartition(".")[2]: module
    for module in (ephemeris, almanac, plan, events, eclipses, secular, kernel)
}
# What a request reads, even if the subcommand has no such flag.
_WITHOUT_THE_FLAG: dict[str, str | None] = dict.fromkeys(
    ("site", "timezone", "delta_t", "ephemeris")
)
_WITHOUT_THE_FLAG |= {"scale": "utc", "calendar": "auto"}
_DATES = """A DATE is like 2026-12-21, '21 Dec 2026 18:00', 2026-12-21T18:00Z, 'JD 2461396.5',
now, today, 2030, -135-04-15 or '136 BC April 15 05:27'."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see {self.prog} --help)")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Return the options as text, or raise `ValueError`."""
    parser = _Parser(
        prog="astropy-bdl",
        description="The Sun, Moon and planets from -4000 to 8000, offline.",
        epilog=_examples([(name, module.EXAMPLES[0]) for name, module in COMMANDS.items()]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        dates = getattr(module, "DATES", _DATES)
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=f"{dates}\n\n{_examples([(name, line) for line in module.EXAMPLES])}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        command.set_defaults(**_WITHOUT_THE_FLAG)
        module.add_flags(command)
    options, rest = parser.parse_known_args(with_star_as_start(joined(spelled_out(argv))))
    # argparse takes only the first run of bodies, where a flag stands between them.
    if hasattr(options, "bodies") and not any(word.startswith("-") for word in rest):
        options.bodies = [*options.bodies, *rest]
    elif rest:
        commands.choices[options.command].error(f"unrecognized arguments: {' '.join(rest)}")
    return options


def _examples(lines: list[tuple[str, str]]) -> str:
    return "examples:" + "".join(f"\n  astropy-bdl {name} {line}" for name, line in lines)
