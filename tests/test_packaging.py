"""An installed ebtsim works away from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support.parts import ROOT, need


def run(*command, cwd):
    done = subprocess.run(
        [str(part) for part in command], cwd=cwd, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--quiet", "--wheel-dir", folder, ROOT, cwd=folder)
    return next(folder.glob("ebtsim-*.whl"))


def repository(folder):
    need(shutil.which("git") and (ROOT / ".git").exists(), "needs git and a clone")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, pytest.param(repository, marks=pytest.mark.prove)])
@pytest.mark.parametrize(
    "alone", [False, pytest.param(True, marks=pytest.mark.prove)], ids=["borrowed libraries", "alone"]
)
def test_demo_and_run_work_from_an_install(tmp_path, source, alone):
    """Installing the libraries again is slow, so only the long form shows that all of them are declared."""
    venv.create(tmp_path / "env")
    paths = sysconfig.get_paths("venv", {"base": tmp_path / "env", "platbase": tmp_path / "env"})
    scripts = Path(paths["scripts"])
    pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=scripts)]
    run(*pip, "install", "--quiet", *([] if alone else ["--no-deps"]), source(tmp_path), cwd=tmp_path)
    if not alone:  # a folder that a .pth file adds comes last, and its own .pth files are not read
        Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_paths()["purelib"], encoding="utf-8")

    where = run(
        scripts / "python", "-c", "from ebtsim.files import shipped; print(shipped('rules'))", cwd=tmp_path
    )
    assert tmp_path.resolve() in Path(where.strip()).resolve().parents
    assert "Change Complete" in run(scripts / "ebtsim", "demo", cwd=tmp_path)
    assert " passed" in run(
        scripts / "ebtsim", "run", *([] if alone else ["transfer/directions"]), cwd=tmp_path
    )
    run(scripts / "ebtsim", "example", "java", "java", cwd=tmp_path)
    assert (tmp_path / "java" / "pom.xml").is_file()
    assert "Transfer, AMI" in run(scripts / "ebtsim", "rules", "dates", cwd=tmp_path)
    if alone:
        assert " 0 failed" in run(scripts / "ebtsim", "demo", "--certify", cwd=tmp_path)
