"""The files of the library depend on each other one way only."""
import collections
import graphlib
import os
import re
import subprocess

import pytest
from support import BUILD, ROOT


def calls_within(layer):
    """For each source of a layer, the others that define something it uses."""
    objects = [max((BUILD / "src" / layer).glob(f"*.p/{source.name}.o"), key=os.path.getmtime)
               for source in (ROOT / "src" / layer).glob("*.c")]
    listing = subprocess.run(["nm", "-A", "-P", "-g", *objects], check=True, capture_output=True,
                             text=True).stdout
    symbols = re.findall(r"([^/]+)\.o: (\S+) (\w)", listing)
    owners = {symbol: file for file, symbol, kind in symbols if kind != "U"}
    calls = collections.defaultdict(set)
    for file, symbol, kind in symbols:
        if kind == "U" and symbol in owners:
            calls[file].add(owners[symbol])
    return calls


@pytest.mark.parametrize("layer", ["grid", "solver", "io", "run"])
def test_no_files_of_a_layer_call_each_other_in_a_circle(layer):
    calls = calls_within(layer)
    assert calls
    graphlib.TopologicalSorter(calls).prepare()
