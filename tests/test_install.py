import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]


def test_the_wheel_runs_with_its_library_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        assert "ncca_tui/ui/styles.tcss" in archive.namelist()

    def python(*arguments):
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], env=env, text=True)

    where = "from ncca_tui.storage import library; print(library.bundled_folder())"
    assert Path(python("-c", where).strip()) == tmp_path / "site/ncca_tui/rules"
    listed = json.loads(python("-m", "ncca_tui", "list", "--json"))["rules"]
    assert {rule["id"] for rule in listed} == {path.stem for path in (ROOT / "rules").iterdir()}


def test_ci_can_hold_every_requirement_at_its_lower_bound():
    pins = subprocess.check_output([sys.executable, ROOT / ".ci/lowest_versions.py"], text=True)
    bounds = re.findall(r'"([\w-]+)>=([\d.]+)', (ROOT / "pyproject.toml").read_text())
    assert set(pins.split()) == {f"{name}=={version}" for name, version in bounds}
