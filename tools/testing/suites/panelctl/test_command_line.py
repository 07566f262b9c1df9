# SPDX-License-Identifier: GPL-2.0-or-later
import re

import pytest

from vm import host


@pytest.mark.parametrize("args, message", [
    ([], "Usage:"),
    (["tset"], "unknown command 'tset'"),
    (["--colour"], "--colour"),
    (["show"], "takes one PNG file"),
    (["info", "card1"], "takes no argument"),
    (["info", "--moving"], "goes with 'test'"),
    (["test", "-s", "soon"], "not 'soon'"),
    (["test", "-s", "nan"], "not 'nan'"),
    (["test", "-s", "-1"], "not '-1'"),
    (["init", "compile", "a.txt"], "the file to write"),
    (["init", "a.txt", "a.bin"], "'compile' or 'decompile'"),
])
def test_bad_usage(host_panelctl, args, message):
    result = host_panelctl(*args, text=True)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_manuals_cover_what_help_lists(host_panelctl):
    text = host_panelctl("--help", text=True, check=True).stdout
    words = set(re.findall(r"--\w+|(?<=^  )\w+", text, re.M))
    assert {"doctor", "--device"} <= words
    for page in "tools/panelctl/panelctl.1", "Documentation/panelctl.md":
        manual = (host.TOP / page).read_text().replace("\\-", "-")
        assert not [word for word in words if word not in manual]
