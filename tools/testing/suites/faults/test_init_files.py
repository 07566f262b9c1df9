# SPDX-License-Identifier: GPL-2.0-or-later
"""Init files that are random, or at and past the limits."""

import random
import re
from pathlib import Path

import pytest

from faults import boards
from harness import chips
from vm import host

FUZZ = Path(__file__).with_name("fuzz")
HEADER = b"MIPI DBI" + bytes(7) + b"\x01"
LONGEST_DELAYS = bytes([0, 1, 250]) * 12
# NOPs, which the driver does not send
FILLING = bytes([0, 253, *bytes(253)]) * 16
TEXT = "# gamma\ncommand 0xE0 0b1 0o7 1_0 +5\r\n\tdelay 250\n"
KERNEL_HEADERS = ["kunit/visibility.h", "linux/export.h", "linux/string.h",
                  "linux/stringify.h", "linux/types.h"]


@pytest.mark.parametrize("runs", [
    20_000, pytest.param(500_000, marks=pytest.mark.long)])
def test_fuzz_both_parsers(tmp_path, runs):
    host.need("clang", "libclang-rt-dev")
    for name in KERNEL_HEADERS:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text('#include "kernel.h"\n')
    host.run("clang", "-O1", "-g", "-Wall", "-Werror", "-D_GNU_SOURCE",
             "-DEXPORT_SYMBOL_IF_KUNIT(name)=",
             "-fsanitize=fuzzer,address,undefined",
             "-fno-sanitize-recover=all", f"-I{tmp_path}", "-Idrivers",
             "-Itools/panelctl", f"-I{FUZZ}", "drivers/panel/init-parse.c",
             "tools/panelctl/inittext.c", FUZZ / "initfile.c",
             "-o", tmp_path / "fuzzer", cwd=host.TOP)

    corpus, failures = tmp_path / "corpus", host.BUILD / "failures"
    corpus.mkdir()
    failures.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate([
            HEADER + b"\x11\x00\x3a\x01\x55", HEADER + LONGEST_DELAYS,
            HEADER + FILLING, b"delay 250\n" * 12, b"command" + b" 1" * 256,
            *(TEXT.encode(name) for name in (
                "utf-8-sig", "utf-16", "utf-16-be", "utf-32"))]):
        (corpus / str(index)).write_bytes(seed)
    log = host.run(tmp_path / "fuzzer", "-seed=1", f"-runs={runs}",
                   "-max_len=9000", f"-artifact_prefix={failures}/", corpus)
    assert f"Done {runs} runs" in log


def plug(rig, chip, data):
    rig.firmware("init.bin", data)
    return boards.plug(rig, chip, props={"firmware-name": "init.bin"},
                       probes=None)


@pytest.mark.parametrize("body", [LONGEST_DELAYS, FILLING],
                         ids=["delay", "size"])
def test_at_a_limit_it_draws(rig, body):
    plug(rig, "st7789vw", HEADER + body).check()


@pytest.mark.parametrize("body, message", [
    (LONGEST_DELAYS + bytes([0, 1, 1]), "offset 52: .*3000 ms"),
    (FILLING + bytes(1), "offset 4096: .*4096 bytes"),
    (bytes(1 << 20), "offset 4096: .*4096 bytes"),
], ids=["delay", "size", "megabyte"])
def test_past_a_limit_it_is_refused_at_once(rig, body, message):
    screen = plug(rig, "st7789vw", HEADER + body)
    rig.expect_log(f"init.bin: {message}")
    rig.allow_log("failed with error -22")

    start_ns = screen.state()["now_ns"]
    with pytest.raises(OSError):
        rig.guest.write(*boards.driver_file(screen, "bind"))
    state = screen.state()
    assert state["now_ns"] - start_ns < 0.2e9 and not state["transfers"]


@pytest.mark.long
@pytest.mark.parametrize("chip", chips.CHIPS)
def test_every_command_is_refused_or_leaves_the_nvm_alone(rig, chip):
    """From a file of all commands, remove each refused one until it loads."""
    rng = random.Random(chip)
    records = [bytes([command, 2, *rng.randbytes(2)])
               for command in range(256)]
    # Without its keys, an ST7796S is sent none of the vendor commands.
    start = HEADER + bytes.fromhex("f001c3 f00196") * (chip == "st7796s")
    rig.allow_log("init.bin: offset|failed with error -22")
    rig.allow_breach("command", "value")

    screen = plug(rig, chip, start + b"".join(records))
    while not screen.bound:
        assert not screen.state()["transfers"]
        offset = int(re.findall(r"offset (\d+)", rig.log())[-1])
        del records[(offset - len(start)) // 4]
        rig.firmware("init.bin", start + b"".join(records))
        rig.guest.attempt("echo {1} > {0}".format(
            *boards.driver_file(screen, "bind")))
    assert 240 < len(records) < 256
    rig.allow_log("TE is")
    screen.show(screen.seen())
