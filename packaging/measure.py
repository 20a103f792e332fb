"""python3 packaging/measure.py: the size and start-up time of what build.sh left in dist/. It needs Xvfb."""

import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from product import DIST, NAME, VERSION

_APP = DIST / NAME
_STARTS = 7
_WIDTH, _HEIGHT = 1366, 768
_SETTLING = 15  # seconds after which the window is taken to be finished
_SAME_ROWS = 0.95  # the text cursor blinks


def main() -> None:
    files = [path for path in _APP.rglob("*") if path.is_file() and not path.is_symlink()]
    for download in sorted(DIST.glob(f"{NAME}?{VERSION}*")):
        print(f"{download.name}: {download.stat().st_size / 1e6:.0f} MB")
    print(f"Unpacked: {sum(path.stat().st_size for path in files) / 1e6:.0f} MB")
    print(f"Load average: {os.getloadavg()[0]:.1f}")

    with _screen() as (display, picture):
        with _app(display):
            time.sleep(_SETTLING)
            finished = _rows(picture)
        if len(set(finished)) < _HEIGHT / 4:
            raise SystemExit("No window was drawn.")
        for title, uncached in (("First start", files), ("Later starts", [])):
            used_before = _processor_time()
            times = [_start(display, picture, finished, uncached) for _ in range(_STARTS)]
            print(
                f"{title}: median {median(times):.2f} s, from {min(times):.2f} to {max(times):.2f} s; "
                f"mean processor time {(_processor_time() - used_before) / _STARTS:.2f} s"
            )


def _processor_time() -> float:
    """Of the starts so far. Other work on the machine hardly changes it."""
    times = os.times()
    return times.children_user + times.children_system


def _start(display: str, picture: Path, finished: list[bytes], uncached: list[Path]) -> float:
    """Seconds from starting the program until the screen shows the finished window."""
    while _shows(picture, finished):  # the last window is still going
        time.sleep(0.1)
    for path in uncached:
        with path.open("rb") as file:
            os.fsync(file.fileno())
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    began = time.perf_counter()
    with _app(display):
        while not _shows(picture, finished):
            if time.perf_counter() - began > _SETTLING:
                raise SystemExit("The window did not come to look as it did before.")
            time.sleep(0.02)
        return time.perf_counter() - began


def _shows(picture: Path, finished: list[bytes]) -> bool:
    return sum(map(bytes.__eq__, _rows(picture), finished)) >= _SAME_ROWS * _HEIGHT


def _rows(picture: Path) -> list[bytes]:
    data, row = picture.read_bytes(), 4 * _WIDTH
    return [data[start : start + row] for start in range(len(data) - row * _HEIGHT, len(data), row)]


@contextmanager
def _screen() -> Iterator[tuple[str, Path]]:
    """A display, and the file in which Xvfb keeps its pixels."""
    with TemporaryDirectory() as folder:
        options = ["-screen", "0", f"{_WIDTH}x{_HEIGHT}x24", "-fbdir", folder, "-noreset", "-displayfd", "1"]
        with subprocess.Popen(["Xvfb", ":15", *options], stdout=subprocess.PIPE, text=True) as server:
            try:
                if not (server.stdout and (number := server.stdout.readline().strip())):
                    raise SystemExit("Xvfb did not start.")
                yield f":{number}", Path(folder, "Xvfb_screen0")
            finally:
                server.terminate()


@contextmanager
def _app(display: str) -> Iterator[None]:
    with TemporaryDirectory() as home:  # a new user each time, with no settings and nothing to recover
        environment = {"DISPLAY": display, "HOME": home, "LANG": "C.UTF-8"}
        with subprocess.Popen([_APP / "gti"], env=environment) as app:
            try:
                yield
            finally:
                app.kill()


if __name__ == "__main__":
    main()
