import asyncio
import gc
import inspect
import json
import os
import tempfile
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from ncca_tui.cli.main import main
from ncca_tui.cli.output import FAULT
from ncca_tui.engine.base import limits

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# The libraries that the tests load are large, and each full collection goes through all of them.
gc.set_threshold(50_000, 20, 100)

# The examples in docstrings have no fixtures, and must not use the user's store either.
_HOME = tempfile.TemporaryDirectory()
os.environ["NCCA_HOME"] = _HOME.name

# Hundreds of tests start the program afresh, and each would compile it again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test sees the real working folder, user folder or terminal."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("NCCA_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    for name in ("SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT", "NO_COLOR", "VISUAL", "COLORFGBG"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def ncca(capsys, monkeypatch):
    """Runs a command line. With --json, the parsed result is in `.json`."""
    monkeypatch.setenv("NCCA_TRACEBACK", "1")
    # What the quick look after a no finds must not depend on how busy the machine is.
    monkeypatch.setattr(limits, "GLANCE_SECONDS", limits.GLANCE_SECONDS._replace(most=20))

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        assert status != FAULT, err
        parsed = json.loads(out) if "--json" in arguments and out.count("\n") == 1 else None
        return SimpleNamespace(status=status, out=out, err=err, json=parsed)

    return run


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    test = pyfuncitem.obj
    if not inspect.iscoroutinefunction(test):
        return None

    async def as_the_app_runs():
        # Textual does this for a real run, but not under its Pilot.
        if hasattr(asyncio, "eager_task_factory"):
            asyncio.get_running_loop().set_task_factory(asyncio.eager_task_factory)
        names = inspect.signature(test).parameters
        await test(**{name: pyfuncitem.funcargs[name] for name in names})

    asyncio.run(as_the_app_runs())
    return True
