"""Curves in few bytes, for a page's script to draw."""

import json
import zlib
from base64 import b64encode

import numpy as np

from pipespan.arrays import ArrayLike, floats

# What undoes `pack` and `steps` in the browser.
UNPACKING_SCRIPT = """
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}
function climb(steps, size) {
  let level = 0;
  return steps.map((step) => size * (level += step));
}
"""


def steps(values: ArrayLike, size: float) -> list[int]:
    """The values as whole steps from one to the next. Those of a smooth curve are small, and repeat.

    >>> steps([1.0, 1.2, 1.41, 1.59], 0.1)
    [10, 2, 2, 2]
    """
    return np.diff(np.rint(floats(values).ravel() / size).astype(np.int64), prepend=0).tolist()


def pack(content: object) -> str:
    """JSON, compressed and in base 64. No text in it can therefore be taken for markup."""
    return b64encode(zlib.compress(json.dumps(content, separators=(",", ":"), allow_nan=False).encode())).decode()
