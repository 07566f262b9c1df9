# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up's cost grows in step with config.txt, up to a size that it states."""

import resource
import subprocess
from pathlib import Path

import pytest

STOCK = Path(__file__).with_name("config.txt").read_text()
W = "dtoverlay=sitronix-dbi-waveshare-2in0"
# These cases take under 2 s. The cap leaves room for a slow host, but not for
# a cost that grows with the square.
CPU_S, MEMORY = 10, 256 << 20


def limit():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_S, CPU_S))


def capped(card, *args, status=0):
    return card.setup(*args, status=status, preexec_fn=limit)


FLEETS = {
    "settings": "[0x{n:08x}] / hdmi_group=1 / [all]",
    "overlays": "[0x{n:08x}] / dtoverlay=w1-gpio,gpiopin=4 / dtparam=id={n}",
    "panels": "[0x{n:08x}] / " + W + ",width-mm={n} / [all]",
    "parameters": "[0x{n:08x}] / dtparam=rotation=90",
    "conflicts": "[0x{n:08x}] / dtoverlay=gpio-fan,gpiopin=18",
    "monitors": "[EDID=M{n}] / dtparam=audio=off / [all]",
    "pins": "[gpio{n}=1] / dtoverlay=dwc2 / [all]",
    "models": "[board-type={n}] / dtoverlay=dwc2",
    "unknown": "[other{n}] / core_freq=300",
    "nested": "[pi4] / [0x{n:08x}] / [gpio4=1] / dtoverlay=dwc2 / [all]",
    "includes": "[0x{n:08x}] / include extra.txt",
    "prefixes": "[0x{n:08x}] / os_prefix=os{n}/",
}


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=() if name == "includes" else pytest.mark.long)
    for name in FLEETS])
def test_a_thousand_sections(card, name):
    start = W + "\n" if name == "parameters" else ""
    card.put(STOCK + start + " / ".join(FLEETS[name].format(n=n)
                                        for n in range(1000)))
    card.put("dtoverlay=dwc2", "extra.txt")
    capped(card, "waveshare-2in0", "bgr")
    assert card.text.count(b",bgr") == (1000 if name == "panels" else 1)
    assert "waveshare-2in0" in capped(card, "--diagnose")
    capped(card, "--remove")
    assert b"sitronix" not in card.text


def test_the_last_of_many_sections_is_checked(card):
    card.put(" / ".join(f"[gpio{n}=1] / dtoverlay=gpio-fan,gpiopin="
                        f"{18 if n == 199 else 5}" for n in range(200)))
    said = card.setup("waveshare-2in0")
    assert said.count("Warning") == 1
    assert "where [gpio199=1] applies, line 400" in said


def test_a_section_under_many_filters_is_found(card):
    card.put("[tryboot] / [gpio4=1] / [0x1] / [EDID=A] / [pi4] / W")
    card.setup("waveshare-2in0", "bgr")
    assert "[pi4] / W,bgr" in card.short()


@pytest.mark.parametrize("config, extra", [
    ("hdmi_group=1\n" * 100_000, ""), ("\n" * 40_000, ""),
    ("include extra.txt", "#" * (2 << 20)),
    ("include extra.txt\n" * 1000, "dtparam=audio=on\n" * 1000),
    ((W + "\n") * 1000, ""), ("dtparam=" + "a," * 400_000, "")],
    ids=["bytes", "lines", "include", "repeats", "panels", "parameters"])
def test_too_large_a_file_is_refused(card, config, extra):
    card.put(config)
    card.put(extra, "extra.txt")
    before = card.files()
    said = capped(card, "waveshare-2in0", status=1)
    assert "too large" in said and "the limit is" in said
    assert card.files() == before


@pytest.mark.long
@pytest.mark.parametrize("config", [
    "dtparam=a" + " " * 500_000 + "b", "[" + "a" * 500_000 + "]\ngpio=1",
    "dtoverlay=" + "a" * 5000, "include " + "a" * 5000,
    "os_prefix=" + "a" * 5000, "core_freq=" + "9" * 5000,
    "dtoverlay=gpio-fan,gpiopin=" + "9" * 5000, "dtoverlay=dwc2\n" * 3000,
    W + "\ndtparam=bgr" * 3000], ids=lambda text: text[:16])
def test_odd_lines(card, config):
    card.put(config)
    capped(card, "waveshare-2in0")


def test_includes_that_nest_without_end(card):
    card.put("include 0.txt")
    for n in range(40):
        card.put(f"include {n + 1}.txt / include {n + 1}.txt", f"{n}.txt")
    subprocess.run(["mkfifo", card.boot / "40.txt"], check=True)
    assert "too large" in capped(card, "waveshare-2in0", status=1)
