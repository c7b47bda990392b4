"""The command line. Its modules import the engineering inside their commands, so that help appears at once."""

import atexit
import errno
import gc
import io
import re
import sys
from traceback import clear_frames
from typing import Annotated, NoReturn

import typer

from pipespan.cli import design, explain, run, starters, sweep, verify, view
from pipespan.errors import PipespanError, SolutionError
from pipespan.files import orderly_termination
from pipespan.garbage import collect_seldom
from pipespan.version import __version__
from pipespan.wording import printable

_NO_MEMORY = (
    "There is not enough memory for this case. Use fewer --jobs, a longer analysis.element_length or fewer samples, "
    "or assess a shorter stretch at a time. Earlier results are left as they were."
)
_BROKEN = (
    "A library that pipespan needs cannot be loaded ({}). In pipespan's folder, repair the installation with: "
    "pip install --upgrade --upgrade-strategy eager ."
)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"pipespan {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Assess subsea pipeline free spans and crossings by finite elements.

    Exit codes: 0 the analysis ran; 1 a check did not pass, with --strict; 2 bad input, too little memory, or
    output that cannot be written; 3 no stable or converged solution; 130 interrupted; 143 terminated.
    """


for command in (run.run, explain.explain, sweep.sweep, starters.init, view.view, verify.verify, starters.schema):
    app.command()(command)
app.add_typer(design.app, name="design")


def main() -> None:
    """Run a command, and turn each error that is meant for the user into its message and exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    collect_seldom()
    # Python would go through every object again as it shuts down.
    atexit.register(gc.freeze)
    try:
        with orderly_termination():
            app(prog_name="pipespan")
    except PipespanError as error:
        _end(str(error), 3 if isinstance(error, SolutionError) else 2)
    except MemoryError as error:
        # The frames hold the arrays that filled the memory, and printing needs a little of it back.
        clear_frames(error.__traceback__)
        _end(_NO_MEMORY, 2)
    except OSError as error:
        if error.errno != errno.ENOMEM:
            raise
        _end(_NO_MEMORY, 2)
    except ImportError as error:
        # This is how the loader says that there is no memory left for a library.
        _end(_NO_MEMORY if re.search("failed to map|allocate memory", str(error)) else _BROKEN.format(error), 2)


def _end(message: str, code: int) -> NoReturn:
    print(printable(message), file=sys.stderr)
    sys.exit(code)
