import os
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from astropy_bdl._bridge.files import written_whole

pytestmark = pytest.mark.skipif(os.name != "posix", reason="modes and named pipes need POSIX")


def write(path, text):
    with written_whole(path, overwrite=True) as scratch:
        scratch.write_text(text)


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664, 0o444], ids=oct)
def test_a_replaced_file_keeps_its_mode_and_gets_a_new_time(mode, tmp_path):
    path, link = tmp_path / "out.csv", tmp_path / "link.csv"
    path.write_text("old")
    path.chmod(mode)
    os.utime(path, (0, 0))
    link.symlink_to(path)
    write(link, "new")
    assert (path.read_text(), stat.S_IMODE(path.stat().st_mode)) == ("new", mode)
    assert path.stat().st_mtime > 0
    assert link.is_symlink()
    assert sorted(tmp_path.iterdir()) == [link, path]


def test_a_replaced_file_keeps_its_owner(tmp_path):
    if os.geteuid():
        pytest.skip("only root can give a file away")
    path = tmp_path / "out.csv"
    path.write_text("old")
    os.chown(path, 1234, 5678)
    write(path, "new")
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").touch()
    write(tmp_path / "new", "new")
    assert (tmp_path / "new").stat().st_mode == (tmp_path / "usual").stat().st_mode


def test_a_private_file_stays_private_while_it_is_written_and_whole_on_failure(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), written_whole(path, overwrite=True) as scratch:
        scratch.write_text("half")
        assert stat.S_IMODE(scratch.parent.stat().st_mode) == 0o700
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_named_pipe_gets_the_content_and_stays_a_pipe(tmp_path):
    pipe = tmp_path / "out.csv"
    os.mkfifo(pipe)
    text = "row\n" * 100_000  # more than a pipe holds
    with ThreadPoolExecutor() as pool:
        writing = pool.submit(write, pipe, text)
        assert pipe.read_text() == text
        writing.result()
    assert pipe.is_fifo()
