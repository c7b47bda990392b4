"""An unstructured grid in VTK's XML format. Its arrays are compressed as they come, so none is ever held whole."""

from base64 import b64encode
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from isal import isal_zlib
from numpy.typing import NDArray

from pipespan.export.ownership import MESH_SIGNATURE

_BLOCK = 1 << 16
_KINDS = {"f": "Float", "i": "Int", "u": "UInt"}


class Grid:
    """Arrays by their names, in the parts "Points", "Cells", "PointData" and "CellData". Names are not escaped."""

    def __init__(self) -> None:
        self._parts: dict[str, dict[str, _Array]] = {p: {} for p in ("Points", "Cells", "PointData", "CellData")}

    def extend(self, part: str, arrays: Mapping[str, NDArray[Any]]) -> None:
        """Add to the end of each of the arrays."""
        own = self._parts[part]
        for name, values in arrays.items():
            if name not in own:
                own[name] = _Array(values)
            own[name].extend(values)

    def write(self, path: Path) -> None:
        """Write the file."""
        points, cells = self._parts["Points"]["Points"].count, self._parts["Cells"]["types"].count
        with path.open("w", encoding="ascii", newline="\n") as file:
            file.write(
                '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" '
                f'compressor="vtkZLibDataCompressor">\n{MESH_SIGNATURE}\n<UnstructuredGrid>\n'
                f'<Piece NumberOfPoints="{points}" NumberOfCells="{cells}">\n'
            )
            for part, arrays in self._parts.items():
                file.write(f"<{part}>\n")
                for name, array in arrays.items():
                    file.writelines(array.xml(name))
                file.write(f"</{part}>\n")
            file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")


class _Array:
    def __init__(self, like: NDArray[Any]) -> None:
        self.count, self._type, self._width = 0, like.dtype.newbyteorder("<"), like.shape[1:]
        self._blocks, self._rest = list[bytes](), bytearray()

    def extend(self, values: NDArray[Any]) -> None:
        self.count += len(values)
        self._rest += values.astype(self._type, copy=False).tobytes()
        while len(self._rest) > _BLOCK:
            self._blocks.append(_compressed(self._rest[:_BLOCK]))
            del self._rest[:_BLOCK]

    def xml(self, name: str) -> Iterator[str]:
        blocks = [*self._blocks, _compressed(self._rest)]
        sizes = np.array([len(blocks), _BLOCK, len(self._rest), *map(len, blocks)], dtype="<u4")
        width = f' NumberOfComponents="{self._width[0]}"' if self._width else ""
        kind = f"{_KINDS[self._type.kind]}{8 * self._type.itemsize}"
        yield f'<DataArray type="{kind}" Name="{name}"{width} format="binary">\n'
        yield from (b64encode(part).decode() for part in (sizes.tobytes(), b"".join(blocks)))
        yield "\n</DataArray>\n"


def _compressed(block: bytearray) -> bytes:
    # Python's own zlib takes many times as long, and gains little on floats.
    return isal_zlib.compress(block, 1)
