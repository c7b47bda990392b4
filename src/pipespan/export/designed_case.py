"""The case file that a design writes. It is meant to be edited, so an edited one is never lost."""

from functools import partial
from itertools import count
from pathlib import Path

from pipespan.errors import OutputError
from pipespan.export import ownership
from pipespan.files import Writer, require_writable, write_files
from pipespan.model.case import Case
from pipespan.results.case import Results


def require_room_for_case(target: Path, results_folder: Path, case: Case) -> None:
    """Refuse a target that holds a file of the user's, or that is one of the results."""
    if target.name in ownership.RESULT_FILES and target.parent.resolve() == results_folder.resolve():
        raise OutputError(f"{target}: is one of the result files. Give the new case another name.")
    if ownership.is_unsealed_design(target):
        require_writable(target.parent, [target.name])
    else:
        ownership.require_own_files(target.parent, [target.name], case.provenance.inputs)


def write_designed_case(target: Path, text: str, results: Results, outcome: str | None = None) -> Path | None:
    """Write the case. If the earlier one cannot show that it is unedited, a copy is kept, and its path is returned."""
    remark = f"{ownership.DESIGN_REMARK} {outcome or f'Verdict: {results.verdict}.'}\n"
    content = remark + ownership.unsealed(text)
    writers: dict[str, Writer] = {
        target.name: ownership.sealing(partial(Path.write_text, data=content, encoding="utf-8"), ".toml")
    }
    kept = None
    if not ownership.is_unsealed_design(target):
        ownership.require_own_files(target.parent, writers, results.case.provenance.inputs)
    elif (earlier := target.read_bytes()).replace(b"\r\n", b"\n") != content.encode():
        names = (target.with_stem(f"{target.stem}-earlier{number if number > 1 else ''}") for number in count(1))
        kept = next(path for path in names if not path.exists())
        writers[kept.name] = partial(Path.write_bytes, data=earlier)
    write_files(target.parent, writers)
    return kept
