"""Finds out whether anything can be drawn. Without OpenGL, VTK kills its process, so a child process tries first."""

import os
import subprocess
import sys

from pipespan.errors import OutputError

_TIMEOUT = 60.0
_TRIAL = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow

window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(16, 16)
window.AddRenderer(vtkRenderer())
window.Render()
if window.SupportsOpenGL():
    print(window.GetClassName())
"""
# VTK falls back on these where it reaches no display. They draw pictures, but open no window.
_WINDOWLESS = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")
_INSTEAD = (
    "Write a page for a browser instead, with --html FILE.html, or a picture, with --screenshot FILE.png or "
    "--animate FILE.gif (in Python, html= or screenshot=)."
)
_INSTALL = {
    "linux": "Install Mesa's software renderer: `apt-get install libosmesa6` on Debian and Ubuntu, or "
    "`dnf install mesa-libOSMesa` on Red Hat.",
    "win32": "Update the graphics driver or, on a virtual machine, put Mesa's osmesa.dll on the PATH.",
}

# The kind of window that VTK made, for each setting of the environment in which it could make one.
_working: dict[tuple[str | None, ...], str] = {}


def require_opengl(*, window: bool) -> None:
    """Raise an error that says what to do, unless a picture can be drawn and, if asked for, a window opened."""
    display = os.environ.get("DISPLAY")
    if window and sys.platform == "linux" and not display:
        raise OutputError(f"There is no display to open a window on. {_INSTEAD}")
    setting = (display, os.environ.get("VTK_DEFAULT_OPENGL_WINDOW"))
    if setting not in _working:
        _working[setting] = _try_drawing(window)
    if window and _working[setting] in _WINDOWLESS:
        raise OutputError(
            f'No window can be opened on the display "{display}". Check that it is running and has OpenGL '
            f"(`apt-get install libgl1` on Debian and Ubuntu). {_INSTEAD}"
        )


def _try_drawing(window: bool) -> str:
    try:
        trial = subprocess.run(
            [sys.executable, "-P", "-c", _TRIAL],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        raise OutputError("The graphics driver did not answer, so nothing can be drawn. Check the display.") from None
    kinds = [word for word in trial.stdout.split() if word.startswith("vtk")]
    if trial.returncode == 0 and kinds:
        return kinds[-1]
    last = "".join(trial.stderr.strip().splitlines()[-1:])
    if last.startswith(("ImportError", "ModuleNotFoundError")):
        raise OutputError(
            f"VTK cannot be loaded ({last}). Install what it lacks, or: pip install --upgrade pyvista vtk"
        )
    advice = _INSTALL.get(sys.platform, "Run the viewer from a desktop session.")
    if window and sys.platform == "linux":
        advice += " A window needs libgl1 (mesa-libGL on Red Hat) as well."
    raise OutputError(
        f"No OpenGL was found, so nothing can be drawn. {advice} `view --html` and `pipespan run` do not need it."
    )
