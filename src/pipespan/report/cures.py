"""The action for each cause that states only a fact, since it also stands in sentences that give no advice."""

_OWN_STUDY = "assess it by a study of its own"
# Under the words by which the cause is known. A test finds each of them in the product.
CURES = {
    "the water does not cover the pipe": "check the depth, or bury or anchor the pipe there",
    "the loads of the surf are not known": "bury or anchor the pipe there",
    "the soil has no type and no lateral_friction": "give one of them",
    "the case has no metocean data": "add [[metocean]] with the waves and the current",
    "no metocean zone": "extend a zone over it",
    "-year state": "add that state",
    "has no `duration`": "give it",
    '" gives no ': "give it",
    "where the span is a cable": "shorten the span with a support",
    "where the criterion does not hold": f"use a thicker wall, or {_OWN_STUDY}",
    "so the criterion does not hold": f"lessen the axial force, or {_OWN_STUDY}",
    "where the propagation formula does not hold": f"use a thicker wall, or {_OWN_STUDY}",
    "the wall is too thin": "thicken it",
    "the pipe cannot bridge this length": "check the length, or add supports",
    "which has no stable solution": "rectify that neighbour first",
    "the modes were not found": "check the soil's stiffness and the supports, or try another analysis.element_length",
    "the pipe could not be laid near": "check the profile and the lay tension there",
    "the load falls outside the slab, which tips": "widen the slab",
    "leaves no room for a foundation": "remove the support, or raise the pipe on it",
    "the settlements and the reactions did not come to agree": "enlarge the slabs, so that they settle less",
    "the formula gives no number for these inputs": "check them on its sheet",
}
_ADVISING = (": add", ": give", ". Give", ". Write", "; give", ", so add", ": raise", ": shorten", ": survey")


def with_cure(cause: str) -> str:
    """The cause, with what to do about it if it does not say.

    >>> with_cure("the water does not cover the pipe")
    'the water does not cover the pipe, so check the depth, or bury or anchor the pipe there'
    """
    cure = next((cure for words, cure in CURES.items() if words in cause), None)
    if cure is None or any(words in cause for words in _ADVISING):
        return cause
    return f"{cause.rstrip('.')}{': ' if ', so ' in cause else ', so '}{cure}"
