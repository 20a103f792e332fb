"""Real processes that save one file, as the users of a shared folder do."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from gti_app._errors import InputError
from gti_app.files import save_lock
from gti_app.files.disk import write_atomically

ROOT = Path(__file__).parents[2]
PRELUDE = """
import os, sys
from pathlib import Path
from gti_app.files.disk import ChangedMeanwhile, Snapshot, read_bytes, write_atomically
path = Path(sys.argv[1])
"""
ADD_25 = """
for _ in range(25):
    while True:
        old = read_bytes(path)
        try:
            write_atomically(path, old + b"+", Snapshot.of(old))
            break
        except ChangedMeanwhile:
            pass
"""
STALL = """
os.fsync = lambda _: (print(flush=True), input())
write_atomically(path, b"never")
"""
GROUP = 4321
as_root = pytest.mark.skipif(sys.platform == "win32" or os.getuid() != 0, reason="it plays other users")


def start(script, path):
    command = [sys.executable, "-c", PRELUDE + script, str(path)]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def as_user(user, groups):
    """It enters the folder first, as those above it are closed to others."""
    return f"""
os.chdir(path.parent)
path = Path(path.name)
os.setgroups({groups}), os.setgid({user}), os.setuid({user}), os.umask(0o077)
"""


def finish(*processes):
    for process in processes:
        process.communicate()
    return [process.returncode for process in processes]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "rün.gti").write_bytes(b"0")
    return tmp_path / "rün.gti"


@pytest.fixture
def shared(path):
    for each, mode in ((path.parent, 0o770), (path, 0o660)):
        os.chown(each, 1001, GROUP)
        each.chmod(mode)
    return path


def test_no_edit_is_lost(path):
    assert finish(*[start(ADD_25, path) for _ in range(3)]) == [0, 0, 0]
    assert path.read_bytes() == b"0" + b"+" * 75
    assert list(path.parent.iterdir()) == [path]


def test_a_save_holds_others_off_until_it_is_killed(path, monkeypatch):
    with start(STALL, path) as stalled:
        stalled.stdout.readline()
        with monkeypatch.context() as patch, pytest.raises(InputError, match="still saving"):
            patch.setattr(save_lock, "_PATIENCE", 0.05)
            write_atomically(path, b"early")
        stalled.kill()
    assert path.read_bytes() == b"0"
    write_atomically(path, b"new")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"new", [path])


@as_root
def test_colleagues_take_turns_even_after_a_crash_and_keep_their_access(shared):
    with start(as_user(1003, [GROUP]) + STALL, shared) as stalled:
        assert stalled.stdout.readline()
        stalled.kill()
    assert finish(*[start(as_user(user, [GROUP]) + ADD_25, shared) for user in (1001, 1002)]) == [0, 0]
    assert (shared.read_bytes().count(b"+"), list(shared.parent.iterdir())) == (50, [shared])
    assert (shared.stat().st_gid, stat.S_IMODE(shared.stat().st_mode)) == (GROUP, 0o660)


@as_root
def test_an_owner_outside_the_group_cannot_lock_it_out(shared, capfd):
    assert finish(start(as_user(1001, []) + ADD_25, shared)) == [1]
    assert "not in the file's group" in capfd.readouterr().err
    assert (shared.read_bytes(), shared.stat().st_gid) == (b"0", GROUP)
