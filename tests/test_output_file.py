# SPDX-License-Identifier: GPL-3.0-or-later
"""The one writer of users' files."""

import errno
import os

import pytest
from gnuradio.coop.files.output import OutputFile, write_file


def failing(number):
    def fail(*arguments):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.fixture(params=["hard links", "no hard links"])
def folder(request, tmp_path, monkeypatch):
    if request.param == "no hard links":
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    return tmp_path


def test_a_file_that_appears_meanwhile_is_not_replaced(folder):
    with OutputFile(folder / "x", replace=False) as file:
        file.scratch.write_text("ours")
        (folder / "x").write_text("theirs")
        with pytest.raises(FileExistsError, match="cannot write"):
            file.commit()
    assert [path.read_text() for path in folder.iterdir()] == ["theirs"]


def test_a_private_file_is_its_owners_alone(folder):
    write_file(folder / "new", b"secret", replace=False, private=True)
    (folder / "old").touch(0o644)
    write_file(folder / "old", b"secret", private=True)
    assert [path.stat().st_mode & 0o777 for path in folder.iterdir()] == [0o600, 0o600]


@pytest.mark.parametrize("name", ["x", "x" * 255], ids=["short", "longest"])
def test_each_partial_file_gets_a_name_of_its_own(folder, name):
    for text in "first", "second":
        with OutputFile(folder / name) as file:
            file.scratch.write_text(text)
            assert file.keep_as_partial().read_text() == text
    assert sorted(path.read_text() for path in folder.iterdir()) == ["first", "second"]


def test_a_disk_that_is_full_only_at_the_end_keeps_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "x").write_text("old")
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(OSError, match=r"cannot write .*/x: No space"):
        write_file(tmp_path / "x", b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_impossible_names_are_refused_at_once(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    for name in "loop", "x" * 300:
        with pytest.raises(OSError, match="cannot write"):
            OutputFile(tmp_path / name)


def test_a_writer_that_is_dropped_leaves_nothing(tmp_path):
    OutputFile(tmp_path / "x")
    assert not list(tmp_path.iterdir())
