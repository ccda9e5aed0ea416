"""The bridge against a plain ns-3 program, and a user's program against the manual."""
import os
import re
import subprocess
import sys

import pytest

from harness import BUILD, ROOT, SANITIZED
from network.hosts import mac, player, received
from ns3.worlds import MS, US, energy_j, metrics

sys.path.append(str(ROOT / "tests" / "bench" / "ns3"))
from saturated_link import Flow  # noqa: E402

# Each medium is offered more than it carries, so that queues, backoffs and drops all count.
FLOWS = [Flow("point-to-point", 70_001, 400 * MS), Flow("csma", 70_001, 400 * MS),
         Flow("ad-hoc", 200_003, 700 * MS), Flow("access-point", 300_007, 700 * MS)]


def plain(flow, run):
    """The delivery times and the radios' energies of the same flow with no Orrery."""
    command = [*flow.plain_command(BUILD, metrics(run)["rng_run"]), "--print"]
    output = subprocess.check_output(command, text=True)
    return ([int(time_ns) for time_ns in re.findall(r"^at (\S+)", output, re.MULTILINE)],
            [float(joules) for joules in re.findall(r"^energy (\S+)", output, re.MULTILINE)])


def deliveries(run):
    return [int(line) for line in run.log("sink").split()]


@pytest.mark.parametrize("flow", FLOWS, ids=lambda flow: flow.medium)
def test_delivery_times_are_those_of_plain_ns3(orrery, flow):
    run = orrery.run(flow.scenario(BUILD, verbose=True))
    times, _ = plain(flow, run)
    assert len(times) > 300 and metrics(run)["dropped_by"]["queue"] > 50
    assert deliveries(run) == times


def test_radio_energy_is_that_of_the_ns3_model(orrery):
    flow = Flow("access-point", 2 * MS, 1000 * MS)
    names = ["source", "sink", "hub"]
    run = orrery.run({**flow.scenario(BUILD), "record": [f"air.{name}.power" for name in names]})
    _, energies = plain(flow, run)
    for name, expected_j in zip(names, energies, strict=True):
        assert expected_j > 0.819 + 0.01  # more than a second of idling
        assert metrics(run)["nodes"][name]["energy_j"] == pytest.approx(expected_j, rel=1e-9)
        signal = run.signal(f"air.{name}.power")
        assert energy_j(signal, flow.until_ns) == pytest.approx(expected_j, rel=1e-5)


@pytest.mark.parametrize("standard", ["802.11b", "802.11n", "802.11ax"])
def test_results_do_not_depend_on_where_horizons_fall(orrery, standard):
    closed = Flow("access-point", 150 * US, 400 * MS).scenario(BUILD, verbose=True)
    closed["federates"]["air"]["networks"]["net"]["standard"] = standard
    closed.update(capture=True, record=["air.source.power"])
    # With no way back from the sink, ns-3 runs free instead of from event to event.
    free = {**closed, "links": ["source.eth0 -> air.source", "air.sink -> sink.eth0"]}
    one, other = orrery.run(closed), orrery.run(free)
    assert deliveries(one) == deliveries(other) != []
    assert one.signal("air.source.power") == other.signal("air.source.power")
    assert metrics(one)["requests"] > 2 * metrics(other)["requests"]


def test_the_manuals_program_joins_from_an_installation(orrery, tmp_path):
    prefix = tmp_path / "prefix"
    subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True)
    manual = (ROOT / "docs/bridges/ns3.md").read_text()
    source, command = re.search(r"```cpp\n(.*?)```\s*```sh\n(.*?)\n```", manual, re.DOTALL).groups()
    (tmp_path / "bus.cc").write_text(source)
    folder = next(prefix.rglob("pkgconfig"))
    if SANITIZED:
        command += " -fsanitize=address,undefined"
    subprocess.run(command, shell=True, cwd=tmp_path, check=True,
                   env={**os.environ, "PKG_CONFIG_PATH": str(folder)})

    frame = (mac(2) + mac(1) + b"\x88\xb5").ljust(96, b"\x5a")
    run = orrery.run({"until": "10ms",
                      "federates": {"a": player((MS, frame), (2 * MS, b"short")), "b": player(),
                                    "bus": {"command": ["./bus"]}},
                      "links": ["a.eth0 <-> bus.left", "b.eth0 <-> bus.right"]})
    assert received(run, "b") == [(MS + (96 + 4) * US + 50 * US, frame)]
    assert run.summary["federates"]["bus"]["dropped_by"] == {"runt": 1}
