"""What heads a page: the document's identity, the hashes of what was analysed, and who signs."""

from typing import NamedTuple

from markupsafe import Markup

from pipespan.model.fingerprint import fingerprint
from pipespan.results.case import Results
from pipespan.version import __version__
from pipespan.wording import printable

_HASH_DIGITS = 12


class TitleBlock(NamedTuple):
    """`facts` and `signers` are pairs of a label and its text. `footer` is a CSS string for each printed page."""

    facts: list[tuple[str, str]]
    signers: list[tuple[str, str]]
    footer: Markup


def title_block(results: Results) -> TitleBlock:
    """The block, without the facts that the case does not give."""
    case, document = results.case, results.case.document
    model = fingerprint(case)[:_HASH_DIGITS]
    designed = ", with the supports that the design chose" * bool(results.support_design or results.crossing_design)
    facts = {
        "Project": document.project,
        "Client": document.client,
        "Document": document.document_number,
        "Revision": document.revision,
        "Date": document.date,
        "Program": f"pipespan {__version__}, in {'US customary' if case.units == 'us' else 'SI'} units",
        "Case file": "".join(f"{name}, SHA-256 {digest[:_HASH_DIGITS]}" for name, digest in case.provenance.files[:1]),
        "Model": f"SHA-256 {model}{designed}",
    }
    signers = {"Prepared": document.prepared_by, "Checked": document.checked_by, "Approved": document.approved_by}
    footer = (document.document_number, document.revision and f"revision {document.revision}")
    return TitleBlock(
        [(label, text) for label, text in facts.items() if text],
        [(f"{role} by", name or "") for role, name in signers.items()],
        _css_string(" · ".join(filter(None, (*footer, f"pipespan {__version__}", f"model {model}")))),
    )


def _css_string(text: str) -> Markup:
    """Inside a style sheet HTML's escapes mean nothing, so all but letters and digits is written in CSS's own."""
    return Markup('"{}"'.format("".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in printable(text))))
