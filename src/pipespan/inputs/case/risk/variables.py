"""[[random]]."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator

from pipespan.errors import InputError
from pipespan.inputs.case.context import Context, FileKeys
from pipespan.inputs.case.keys import REQUIRED, Hyphenated, Name, Number, Table, Words, key
from pipespan.inputs.case.risk.targets import Target, TargetError, find_target
from pipespan.inputs.tables import read_columns
from pipespan.inputs.units import parse_quantity
from pipespan.model.case import Case
from pipespan.model.risk import FitQuality, RandomInput
from pipespan.risk.probability.families import DIMENSIONLESS, SPREADS
from pipespan.risk.probability.fitting import fit_distribution
from pipespan.risk.probability.variables import RandomVariable, random_variable
from pipespan.risk.sampled import combined, values_at, with_soil_default

# The share of samples beyond a key's plausible range that is pointed out.
_NOTABLE = 1e-3
# A median may differ from the case's value by the first share, or by the second if hardly a sample reaches that value.
_FAR, _APART = 0.25, 0.05
_LEADING_NUMBER = re.compile(r"[-+\u2212\d\s.,/]+(?:[eE][-+]?\d+)?")
# Keys that only move what the case already has.
_LEVELS = ("depth", "shoaling_from")
_PARAMETERS = (
    *("mean", "standard_deviation", "median", "log_standard_deviation", "mode"),
    *("lower", "upper", "shape", "scale", "alpha", "beta"),
)


def _text_or_number(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError('must be a number, or a number with its unit such as "2 mm".')
    return value


Amount = Annotated[str | float, BeforeValidator(_text_or_number)]
Kind = Literal["normal", "lognormal", "uniform", "triangular", "weibull", "gumbel", "beta", "log-logistic"]


class DataKeys(FileKeys):
    """Measured values, to which the distribution is fitted by maximum likelihood."""

    file: str = key(REQUIRED, "A table, with the unit in the column's header.")
    column: Name = key(REQUIRED, "The column's name, without its unit.")


class RandomKeys(Table):
    """A number of the case that is uncertain. Parameters take its unit, unless it is applied as a factor."""

    input: Name = key(REQUIRED, 'Its key, such as "pipe.wall_thickness" or "phases.operation.temperature".')
    distribution: Annotated[Kind, Hyphenated] = key(REQUIRED, "Give its moments or its parameters.")
    applied_as: Annotated[Literal["value", "factor", "offset"], Words] | None = key(
        None, "The value itself, or a factor on or an offset to the case's own. Default: the value."
    )
    mean: Amount | None = key(None, "Default with a spread alone: the case's own value, a factor of 1 or no offset.")
    standard_deviation: Amount | None = key(None, "Give this or `variation` with the mean.")
    variation: Number | None = key(None, "The standard deviation over the mean.", gt=0, le=10)
    median: Amount | None = key(None, "Of a lognormal distribution.")
    log_standard_deviation: Number | None = key(None, "Of a lognormal distribution: that of the natural logarithm.")
    mode: Amount | None = key(None, "Of a triangular or Gumbel distribution.")
    lower: Amount | None = key(None, "The lower bound. Default for lognormal, Weibull and log-logistic: zero.")
    upper: Amount | None = key(None, "The upper bound of a uniform, triangular or beta distribution.")
    shape: Number | None = key(None, "Of a Weibull or log-logistic distribution.")
    scale: Amount | None = key(None, "Of a Weibull, Gumbel or log-logistic distribution.")
    alpha: Number | None = key(None, "Of a beta distribution.")
    beta: Number | None = key(None, "Of a beta distribution.")
    data: DataKeys | None = key(None, "Values to fit the distribution to, in place of its parameters.")
    source: Name | None = key(None, "Where the distribution comes from. Default: it is labelled as assumed.")


def build_inputs(tables: Sequence[RandomKeys], case: Case, all_keys: Any, context: Context) -> tuple[RandomInput, ...]:
    """The random inputs. Values come first, so that a factor or an offset on the same number is not lost."""
    context.require_unique("random.input", (keys.input for keys in tables))
    inputs = [_input(keys, f"random[{n}]", case, all_keys, context) for n, keys in enumerate(tables, 1)]
    values = [entry for entry in inputs if entry.applied_as == "value"]
    for number, entry in enumerate(values):
        for other in values[:number]:
            if any(_overlap(one, two) for one in entry.paths for two in other.paths):
                problem = f'"{other.name}" and "{entry.name}" both set one number. Apply one as a factor, or remove it.'
                raise context.error("random.input:", problem)
    return tuple(sorted(inputs, key=lambda entry: entry.applied_as != "value"))


def _overlap(one: Sequence[object], two: Sequence[object]) -> bool:
    return len(one) == len(two) and all(None in (a, b) or a == b for a, b in zip(one, two, strict=True))


def _input(keys: RandomKeys, place: str, case: Case, all_keys: Any, context: Context) -> RandomInput:
    named, applied_as = f'{place}.input = "{keys.input}"', keys.applied_as or "value"
    try:
        target = find_target(keys.input, case, all_keys)
    except TargetError as error:
        raise context.error(named, str(error)) from None
    own = values_at(with_soil_default(case, keys.input), target.paths)
    if not own:
        cure = "A route finds its own spans." if keys.input.startswith("spans") and case.route else "Remove it."
        raise context.error(named, f"sets nothing: the case lacks it, or gives what would follow from it. {cure}")
    if keys.input.endswith("compressive_strength"):
        own = [None]
    if None in own and (applied_as != "value" or keys.input.endswith(_LEVELS)):
        cure = "Give the key a value in the case" + ", or apply this as a value" * (not keys.input.endswith(_LEVELS))
        raise context.error(named, f"has no value of its own to vary. {cure}.")
    if applied_as == "factor" and not any(own):
        raise context.error(named, "is zero in the case, so a factor does nothing. Apply it as a value or an offset.")
    if applied_as == "factor" and target.unit == "degC":
        raise context.error(named, "is a temperature, which takes no factor. Apply it as a value or an offset.")
    unit = "" if applied_as == "factor" else target.unit
    try:
        variable, fit = _variable(keys, place, unit, _centre(applied_as, own), context)
    except InputError as error:
        if str(error).startswith(context.path.name) or (keys.data and keys.data.file in str(error)):
            raise
        raise context.error(f'{place}, for "{keys.input}":', str(error)) from None
    _check_range(variable, applied_as, target, own, named, context)
    _check_regular_wave(target, case, named, context)
    source = keys.source or (f"fitted to {keys.data.file}" if keys.data else None)
    doubt = _one_for_all(keys, applied_as, target, case)
    if not doubt and (far := _far_from_the_case(keys, variable, applied_as, target, own, case)):
        if source:
            context.warnings.append(f"{named}: {far}. Check that both are meant.")
        else:
            doubt = f"{far}; correct one of them, or give the distribution's `source`"
    moments = variable.mean, variable.standard_deviation
    return RandomInput(
        keys.input,
        target.paths,
        applied_as,
        target.limits,
        unit,
        variable.kind,
        variable.parameters,
        *moments,
        source,
        fit,
        doubt,
    )


def _one_for_all(keys: RandomKeys, applied_as: str, target: Target, case: Case) -> str | None:
    """One distribution in place of the different values that were surveyed would rate spans that do not exist."""
    if applied_as != "value" or target.paths[0][0] != "spans" or case.risk is None:
        return None
    chosen = tuple(span for span in case.spans if span.id in case.risk.spans or not case.risk.spans)
    own = [value for value in values_at(replace(case, spans=chosen), target.paths) if value is not None]
    if not own or max(own) - min(own) <= _APART * max(own):
        return None
    return (
        f'"{keys.input}" gives one distribution to spans of {min(own):.4g} to {max(own):.4g} {target.unit}; name one '
        'span, or set applied_as = "factor"'
    )


def _far_from_the_case(
    keys: RandomKeys, variable: RandomVariable, applied_as: str, target: Target, own: Sequence[float | None], case: Case
) -> str | None:
    """The verdict and the probabilities should be about one pipe. Only a year's worst storm rightly differs."""
    path, spec = target.paths[0], case.risk
    if spec and spec.storm == "annual distributions" and ("states" in path or "hindcast" in path):
        return None
    if spec and spec.spans and path[0] == "spans":
        own = values_at(replace(case, spans=tuple(s for s in case.spans if s.id in spec.spans)), target.paths)
    values = variable.from_standard_normal(np.array([0.0, -3.09, 3.09]))
    for one in sorted({value for value in own if value is not None}):
        median, low, high = (float(value) for value in combined(applied_as, one, values))
        low, high = sorted((low, high))
        # Zero, or a temperature, is no measure of a difference, so the distribution's own width stands in.
        size = abs(one) if one and target.unit != "degC" else high - low
        # A specified minimum lies below nearly every sample by design.
        typical = low <= one <= high or (path[-1] in ("smys", "smts") and one < low)
        if abs(median - one) > (_FAR if typical else _APART) * size:
            sizes = (f"{value:.4g} {target.unit}".strip() for value in (median, one))
            return 'the median of "{}" is {}, and the case has {}'.format(keys.input, *sizes)
    return None


def _centre(applied_as: str, own: Sequence[float | None]) -> float | None:
    """The mean that leaves the case as it is."""
    if applied_as != "value":
        return float(applied_as == "factor")
    return own[0] if len(set(own)) == 1 else None


def _variable(
    keys: RandomKeys, place: str, unit: str, centre: float | None, context: Context
) -> tuple[RandomVariable, FitQuality | None]:
    given = {name: _number(keys, name, place, unit, context) for name in _PARAMETERS if getattr(keys, name) is not None}
    if keys.data:
        if keys.variation or set(given) - {"lower", "upper"}:
            raise context.error(place, "has both data and parameters. With data, give only the bounds.")
        options, column = keys.data.options(f"{place}.data"), keys.data.column.lower()
        table = context.record(read_columns(context.file(keys.data.file), options, {column: unit}))
        fit = fit_distribution(keys.distribution, table.values[column], **given)
        if fit.rejected:
            context.warnings.append(f'"{keys.input}": {fit.notes[0]}')
        return fit.variable, FitQuality(fit.count, fit.distance, fit.p_value, fit.aic, fit.notes)
    if "mean" not in given and (keys.variation or "standard_deviation" in given):
        if centre is None:
            raise context.error(
                f"{place}.mean", 'is missing, and the case has no one value. Give it, or applied_as = "factor".'
            )
        given["mean"] = centre
    if keys.variation:
        if "standard_deviation" in given or not given["mean"] or unit == "degC":
            raise context.error(f"{place}.variation", "cannot be used here. Give standard_deviation alone.")
        given["standard_deviation"] = keys.variation * abs(given["mean"])
    return random_variable(keys.distribution, **given), None


def _number(keys: RandomKeys, name: str, place: str, unit: str, context: Context) -> float:
    value, here = getattr(keys, name), f"{place}.{name}"
    if not unit or name in DIMENSIONLESS:
        if isinstance(value, str):
            raise context.error(here, f'= "{value}" must be a plain number, with no quotes and no unit.')
        return float(value)
    try:
        number = parse_quantity(value, unit)
        if name in SPREADS or keys.applied_as == "offset":
            # A difference, to which the zero of degrees Fahrenheit or of absolute pressure does not apply.
            return number - parse_quantity(_LEADING_NUMBER.sub("0 ", str(value), count=1), unit)
    except ValueError as error:
        raise context.error(here, f"= {value!r} {error}".replace("'", '"')) from None
    return number


def _check_range(
    variable: RandomVariable, applied_as: str, target: Target, own: Sequence[float | None], named: str, context: Context
) -> None:
    """Samples are held within the key's plausible range, so a distribution should hardly leave it."""
    values = variable.from_standard_normal(np.array([0.0, -3.09, 3.09]))
    numbers = np.array([combined(applied_as, one, values) for one in set(own)])
    outside = (numbers < target.limits[0]) | (numbers > target.limits[1])
    limits = f"{target.limits[0]:g} to {target.limits[1]:g} {target.unit}".strip()
    if outside[:, 0].any():
        raise context.error(named, f"has its median outside the plausible range, {limits}. Check the units.")
    if outside.any():
        context.warnings.append(
            f"{named}: over {_NOTABLE:.1%} of samples fall outside {limits}, and are held within it."
        )


def _check_regular_wave(target: Target, case: Case, named: str, context: Context) -> None:
    regular = {"hs": "wave_height", "tp": "wave_period"}.get(str(target.paths[0][-1]))
    if regular and case.stability and any(values_at(case, [(*path[:-1], regular) for path in target.paths])):
        context.warnings.append(
            f"{named}: lateral stability takes the state's own {regular}, which does not follow it."
        )
