"""Draws the pictures in docs/images from the models. It needs OpenGL and, for the report, Chromium or Chrome.

Usage: python docs/make_pictures.py
"""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pipespan

IMAGES = Path(__file__).parent / "images"
MODELS = Path(__file__).parent.parent / "models"


def load(model: str) -> pipespan.Case:
    return pipespan.load_case(MODELS / f"{model}.toml")


def photograph(page: Path, picture: Path) -> None:
    """The top of a page, as a browser shows it."""
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser:
        sys.exit(f"{picture.name} needs Chromium or Chrome.")
    flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--disable-background-networking"]
    flags += ["--window-size=1100,975", f"--user-data-dir={page.parent / 'browser'}", f"--screenshot={picture}"]
    subprocess.run([browser, *flags, page.as_uri()], check=True, capture_output=True)


def main() -> None:
    pipespan.show(
        pipespan.analyse(load("shore-approach")), span="B", phase="operation", screenshot=IMAGES / "clamp.png"
    )

    tutorial = load("tutorial")
    pipespan.show(pipespan.analyse(tutorial), span="FS2", phase="operation", screenshot=IMAGES / "mode-shape.png")

    supported = pipespan.find_design(tutorial, "supports")
    pipespan.show(supported, span="FS4", phase="operation", colour="moment", screenshot=IMAGES / "support.png")

    with TemporaryDirectory() as folder:
        pipespan.write_results(supported, folder)
        photograph(Path(folder) / "report.html", IMAGES.resolve() / "report.png")


if __name__ == "__main__":
    main()
