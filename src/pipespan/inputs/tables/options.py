"""What a case says about a table where the file itself does not."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from pipespan.errors import InputError


@dataclass(frozen=True)
class TableOptions:
    """The keys of these names in the case's table `section`.

    `columns` and `units` are keyed by field name, and `where` by header. A field whose column is "" is not read.
    """

    sheet: str | Sequence[str] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    section: str = "survey"
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def check(self, fields: Sequence[str]) -> None:
        """Refuse options that do not fit a table of these fields."""
        if self.decimal not in (None, ".", ","):
            raise InputError(f'{self.section}.decimal = "{self.decimal}" is not a decimal mark. Use "." or ",".')
        for key, given in (("columns", self.columns), ("units", self.units)):
            for name in given:
                if name not in fields:
                    nearest = "".join(f' Did you mean "{near}"?' for near in get_close_matches(name, fields, 1))
                    raise InputError(
                        f'{self.section}.{key} has the unknown field "{name}".{nearest}'
                        f" The fields are {', '.join(fields)}."
                    )

    def add(self, key: str, value: str | Sequence[str], name: str | None = None) -> str:
        """The advice to set a key, or one entry of it, as it can be pasted into the case."""
        setting = json.dumps(value, ensure_ascii=False)
        if name:
            setting = f"{{ {json.dumps(name, ensure_ascii=False) if key == 'where' else name} = {setting} }}"
        return f"add {key} = {setting} to [{self.section}]"
