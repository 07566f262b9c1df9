# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl init."""

import random
import resource
import signal

import pytest

HEADER = b"MIPI DBI\0\0\0\0\0\0\0\1"
TEXT = """\
command 0xb7 0x35
delay 120
command 0x21
command 0xe0 0xd0 0x04 0x0d
"""
BINARY = HEADER + bytes.fromhex("b70135 000178 2100 e003d0040d")

SAME_TEXT = {
    "clean": TEXT.encode(),
    "bom": TEXT.encode("utf-8-sig"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "notepad": ("\ufeff" + TEXT.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf-16-be": ("\ufeff" + TEXT).encode("utf-16-be"),
    "utf-16-unmarked": TEXT.encode("utf-16-le"),
    "utf-16-be-unmarked": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "tabs": TEXT.replace(" ", "\t \t").encode(),
    "upper-case": TEXT.upper().encode(),
    "comments": TEXT.replace("\n", "# 4.6 V, 20 °C 😀\n\n  ").encode(),
    "latin-1": TEXT.replace("\n", " # Ü é\n").encode("latin-1"),
    "newline-byte": TEXT.replace("\n", " # \u010a x\n").encode("utf-16"),
    "web-page": TEXT.replace(" ", "\u00a0").encode(),
    "no-last-newline": TEXT.rstrip().encode(),
    "number-bases": b"command 183 0b11_0101\ndelay 0o170\ncommand 0x021\n"
                    b"command 224 +208 4 13",
}


@pytest.fixture
def convert(host_panelctl):
    return lambda action, data: host_panelctl("init", action, "-", "-",
                                              input=data)


@pytest.mark.parametrize("form", SAME_TEXT)
def test_compile(convert, form):
    result = convert("compile", SAME_TEXT[form])
    assert (result.returncode, result.stdout) == (0, BINARY), result.stderr


def test_decompile(convert):
    assert convert("decompile", BINARY).stdout.decode() == TEXT


@pytest.mark.parametrize("seed, longest", [(1, 0), (2, 4), (3, 255)])
def test_largest_file_survives_a_round_trip(convert, seed, longest):
    pick = random.Random(seed)
    data = HEADER
    while len(data) < 4096:
        left = 4096 - len(data) - 2
        count = left if left <= longest + 1 else pick.randint(0, longest)
        data += bytes([pick.randint(1, 255), count]) + pick.randbytes(count)
    assert len(data) == 4096
    assert convert("compile", convert("decompile", data).stdout).stdout == data


@pytest.mark.parametrize("text, message", [
    ("# set-up\r\n\r\ncomand 0x11", "line 3: expected 'command' or 'delay'"),
    ("command 0x11\ncommand", "line 2: 'command' needs a command byte"),
    ("command 0xb7, 0x35", "line 1: '0xb7,' is not a number"),
    ("command b7", "line 1: 'b7' is not a number"),
    ("command 011", "line 1: '011' is not a number"),
    ("command 0x", "line 1: '0x' is not a number"),
    ("command 1_", "line 1: '1_' is not a number"),
    ("command -1", "line 1: '-1' is not a number"),
    ("command 0x" + "0" * 40 + "1", "line 1: '0x000"),
    ("command 1\0 2", "line 1: '1?' is not a number"),
    ("command 0x100000001", "line 1: 0x100000001 is more than 255"),
    ("delay 256", "line 1: 256 is more than 255; use several delay lines"),
    ("delay", "line 1: 'delay' takes one value"),
    ("delay 1 2", "line 1: 'delay' takes one value"),
    ("command 0 5", "line 1: command 0 with one parameter"),
    ("command 1" + " 2" * 256, "line 1: more than 255 parameters"),
    ("delay 250\n" * 12 + "delay 1", "line 13: the delays add up to more"),
    ("command 1\n" * 2041, "line 2041: the file grows past the limit"),
    ("# nothing\n", "no 'command' or 'delay' line"),
    (HEADER.decode() + "\1\0", "already compiled"),
], ids=lambda value: ascii(value[:24]))
def test_error_names_its_line_and_writes_nothing(host_panelctl, tmp_path,
                                                 text, message):
    source, output = tmp_path / "panel.txt", tmp_path / "panel.bin"
    source.write_bytes(text.encode())
    output.write_bytes(BINARY)
    result = host_panelctl("init", "compile", source, output, text=True)
    assert result.returncode == 1
    assert f"panel.txt: {message}" in result.stderr
    assert output.read_bytes() == BINARY
    assert sorted(tmp_path.iterdir()) == [output, source]


@pytest.mark.parametrize("data, message", [
    (TEXT.encode(), "offset 0: not an init file"),
    (HEADER[:-1] + b"\2\1\0", "offset 15: format version 2"),
    (HEADER, "offset 16: no command"),
    (BINARY[:-1], "offset 24: the file ends inside"),
    (BINARY + b"\x29", "offset 29: the file ends inside"),
    (HEADER + b"\1\0" * 2041, "offset 4096: the file is past the limit"),
    (HEADER + b"\0\1\xff" * 12, "offset 49: the delays add up"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_binary(convert, data, message):
    result = convert("decompile", data)
    assert (result.returncode, result.stdout) == (1, b"")
    assert message in result.stderr.decode()


def test_failed_write_leaves_no_partial_file(host_panelctl, tmp_path):
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

    result = host_panelctl("init", "compile", "-", tmp_path / "panel.bin",
                           input=TEXT, text=True, preexec_fn=fill_disk)
    assert result.returncode == 1 and "cannot write" in result.stderr
    assert not list(tmp_path.iterdir())


def test_output_is_written_through_a_link(host_panelctl, tmp_path):
    source, link, target = (tmp_path / name for name in "abc")
    source.write_text(TEXT)
    target.touch()
    link.symlink_to(target)
    host_panelctl("init", "compile", source, link, check=True)
    assert link.is_symlink() and target.read_bytes() == BINARY


def test_source_is_not_overwritten(host_panelctl, tmp_path):
    source = tmp_path / "panel.txt"
    source.write_text(TEXT)
    assert host_panelctl("init", "compile", source, source).returncode == 2
    assert source.read_text() == TEXT
