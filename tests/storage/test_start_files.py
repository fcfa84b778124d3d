import gzip
from pathlib import Path

import numpy as np
import pytest

from ncca_tui import InputError, load
from ncca_tui.storage.start_files import read_start


class Trap:
    def __reduce__(self):
        return Path("unpickled").touch, ()


def test_an_array_is_never_unpickled():
    np.save("a.npy", np.array([Trap()], object))
    Path("b.npy.gz").write_bytes(gzip.compress(Path("a.npy").read_bytes()))
    for name in ("@a.npy", "@b.npy.gz"):
        with pytest.raises(InputError, match="never read"):
            read_start(name, load(184))
    assert not Path("unpickled").exists()
