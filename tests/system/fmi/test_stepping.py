"""Our own FMUs against their closed forms, and the rules of time."""
import math

import pytest

from fmi.fmu_files import RELAY, ROOM, contents, edited, pack, scenario, with_inputs

S = 10**9


def room_temperature(start, outside, power_w, volume, elapsed_s):
    settled = outside + power_w / 500
    return settled + (start - settled) * math.exp(-elapsed_s * 500 / (1206 * volume))


def test_the_room_follows_its_closed_form(orrery):
    parameters = {"volume": 25, "heater_power": 8000, "temperature": 12, "heater": 0.5,
                  "outside": -3}
    run = orrery.run(scenario(ROOM, "60s", ["temperature"], step="100ms", parameters=parameters))
    rows = run.signal("model.temperature")
    assert [time for time, _ in rows] == list(range(0, 60 * S + 1, S // 10))
    for time, value in rows:
        assert value == pytest.approx(room_temperature(12, -3, 4000, 25, time / S), abs=1e-11)
    assert run.summary["federates"]["model"]["steps"] == 600


def test_the_unit_of_a_declared_type_is_converted_to(orrery):
    base = scenario(ROOM, "10s", ["temperature"])
    run = orrery.run(with_inputs(base, orrery.folder, "time,outside [K],heater\n0,278.15,1\n"))
    assert run.signal("model.temperature")[-1] == (
        10 * S, pytest.approx(room_temperature(15, 5, 20000, 40, 10)))


def test_a_step_uses_the_inputs_that_hold_at_its_start(orrery):
    table = "time,u\n0,10\n1,20\n2.000000001,30\n3.5,40\n3.9,50\n5,60\n"
    run = orrery.run(with_inputs(scenario(RELAY, "5s", ["y"], step="1s"), orrery.folder, table))
    assert run.signal("model.y") == [(k * S, y) for k, y in enumerate([0, 11, 21, 21, 31, 51])]


@pytest.mark.parametrize("step, until, times", [
    ("1/60s", "2s", [k * S // 60 for k in range(121)]),
    ("0.01s", "3s", [k * S // 100 for k in range(301)]),
    ("1ns", "50ns", list(range(51))),
    ("300ms", "1s", [0, 3 * S // 10, 6 * S // 10, 9 * S // 10, S]),
    ("2s", "1s", [0, S])])
def test_steps_end_exactly_at_until(orrery, step, until, times):
    rows = orrery.run(scenario(ROOM, until, ["temperature"], step=step)).signal("model.temperature")
    assert [time for time, _ in rows] == times
    assert rows[-1][1] == pytest.approx(room_temperature(15, 10, 0, 40, times[-1] / S), abs=1e-11)


def test_an_fmu_with_one_size_of_step_gets_no_short_one(orrery):
    files = edited(contents(RELAY), 'StepSize="true"', 'StepSize="false"')
    run = orrery.run(scenario(pack(orrery.folder / "rigid.fmu", files), "1s", ["y"], step="400ms"))
    assert run.signal("model.y")[-1][0] == 8 * S // 10
    assert "last outputs are those at 800 ms" in run.stderr


def test_a_parameter_is_recorded_once(orrery):
    run = orrery.run(scenario(ROOM, record=["volume"]), "--set",
                     "federates.model.parameters.volume=7")
    assert run.signal("model.volume") == [(0, 7)]


def test_nested_parameters_spell_dotted_names(orrery):
    fmu = pack(orrery.folder / "dots.fmu", edited(contents(ROOM), '"volume"', '"air.size[1]"'))
    run = orrery.run(scenario(fmu, record=["air.size[1]"], parameters={"air": {"size[1]": 7}}))
    assert run.signal("model.air.size[1]") == [(0, 7)]


def test_a_name_too_long_for_a_port_does_not_bar_the_fmu(orrery):
    fmu = pack(orrery.folder / "long.fmu", edited(contents(RELAY), '"u"', f'"{"u" * 300}"'))
    run = orrery.run(scenario(fmu, record=["y"], step="1s", parameters={"u" * 300: 4}))
    assert run.signal("model.y") == [(0, 0), (S, 5)]


def test_a_ring_without_delays_runs_alike_on_both_transports(orrery):
    names = ["a", "b", "c"]
    ring = {"name": "ring", "until": "100.5ms", "record": ["a.y"],
            "federates": {name: {"bridge": "fmi", "fmu": RELAY, "step": "1ms"} for name in names},
            "links": [f"{names[i - 1]}.y -> {name}.u" for i, name in enumerate(names)]}
    run = orrery.run(ring)
    assert run.signal("a.y") == [(k * 10**6, k) for k in range(101)] + [(100_500_000, 101)]
    assert orrery.run({**ring, "transport": "zmq"}).digest == run.digest


def test_two_rates_in_a_loop(orrery):
    run = orrery.run({"name": "rates", "until": "9s", "record": ["slow.y"],
                      "federates": {"fast": {"bridge": "fmi", "fmu": RELAY, "step": "1s"},
                                    "slow": {"bridge": "fmi", "fmu": RELAY, "step": "3s"}},
                      "links": ["fast.y -> slow.u", "slow.y -> fast.u"]})
    assert run.signal("slow.y") == [(0, 0), (3 * S, 1), (6 * S, 2), (9 * S, 3)]
