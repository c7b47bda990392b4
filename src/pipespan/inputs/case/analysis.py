"""[analysis] and [coefficients]."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pipespan.inputs.case.context import Context, suggestion
from pipespan.inputs.case.keys import Name, Number, Quantity, Table, Words, key
from pipespan.inputs.case.phases import SafetyClass
from pipespan.model.case import Settings
from pipespan.model.coefficients import KNOWN, Coefficients

Ends = Annotated[Literal["seabed", "pinned", "fixed"], Words]
Condition = Annotated[Literal["seabed", "buried", "pinned", "fixed"], Words]
Definition = Literal["not well defined", "well defined", "well to very well defined", "very well defined"]


class AnalysisKeys(Table):
    """How the analysis is made."""

    safety_class: SafetyClass = key("normal", 'Sets the safety factors. "medium" is read as "normal".')
    span_definition: Annotated[Definition, Words] = key("not well defined", "Sets gamma_f, the factor on frequency.")
    damping_ratio: Number | None = key(None, "Total damping. Default: structural plus soil damping.", gt=0, le=0.15)
    structural_damping: Number | None = key(None, "Default: 0.01 with concrete, else 0.005.", gt=0, le=0.05)
    added_mass_coefficient: Number | None = key(None, "Ca. Default: it follows the gap.", ge=0, le=5)
    span_ends: Condition = key("seabed", "The ends of surveyed spans, unless a span gives its own.")
    shoulders: Annotated[Literal["lifting", "bonded"], Words] = key(
        "lifting", 'The shoulders of surveyed spans only push. "bonded" ones also pull, as the closed forms assume.'
    )
    closed_form_ends: Ends | None = key(None, "The closed forms' end coefficients. Default: the span's ends.")
    verdict_from: Annotated[Literal["fe", "given"], Words] | None = key(
        None,
        "Which response sets the verdict of a span that gives frequencies. Default: the finite elements, but the span "
        "is not assessed if it passes by them and not on its given frequencies.",
    )
    given_in: Name | None = key(
        None, "The phase that the spans' own forces and frequencies describe. Default: the operating ones, if alike."
    )
    element_length: Annotated[float, Quantity("m", "0.1 mm", "20 m")] | None = key(
        None, "The longest element. It only refines the automatic mesh."
    )
    stress_code: Literal["B31.8", "B31.4"] = key("B31.8", "The ASME code: B31.8 for gas, B31.4 for liquids.")
    combined_stress: Annotated[Literal["tresca", "von mises"], Words] = key("tresca", "The combined stress.")


def build_settings(keys: AnalysisKeys) -> Settings:
    """The settings that are not folded into phases and spans."""
    return Settings(**{name: value for name, value in keys if name not in ("safety_class", "span_ends")})


def build_coefficients(given: Mapping[str, Any], context: Context) -> Coefficients:
    """The overrides of unconfirmed coefficients."""
    overrides: dict[str, float | tuple[float, ...]] = {}
    for name, value in given.items():
        if name not in KNOWN:
            raise context.error(f"coefficients.{name}", f"is not a coefficient. {suggestion(name, list(KNOWN))}")
        default, (low, high) = KNOWN[name].default, KNOWN[name].limits
        count = len(default) if isinstance(default, tuple) else 0
        numbers = value if isinstance(value, list) and count else [value]
        if len(numbers) != max(count, 1) or not all(type(n) in (int, float) and low <= n <= high for n in numbers):
            wanted = f"a list of {count} numbers" if count else "a number"
            raise context.error(f"coefficients.{name}", f"must be {wanted} from {low:g} to {high:g}.")
        overrides[name] = tuple(map(float, numbers)) if count else float(value)
    return Coefficients(overrides)
