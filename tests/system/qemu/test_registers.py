"""Sensors and actuators: types, scales and units."""
import struct

import pytest

from qemu_guests import board, scenario, slot


def mirror(orrery, values, size, **register):
    """Plays a value each millisecond through the guest. Gives the run, its raw words and copies."""
    rows = "".join(f"{index / 1000},{value}\n" for index, value in enumerate(values))
    (orrery.folder / "values.csv").write_text("time,value\n" + rows)
    guest = board("mirror", sensors={"in": slot(0, **register), "size": slot(2, initial=size)},
                  actuators={"out": slot(1, **register), "raw": slot(3, type="uint32")})
    run = orrery.run(scenario(f"{len(values)}ms", ["player.value -> guest.in"],
                              ["guest.out", "guest.raw"], guest=guest,
                              player={"bridge": "csv", "file": "values.csv"}))
    raw, copies = ([v for _, v in run.signal(f"guest.{name}")[1:]] for name in ("raw", "out"))
    return run, raw, copies


@pytest.mark.parametrize("kind, size, least, most", [
    ("int8", 1, -128, 127), ("uint8", 1, 0, 255), ("int16", 2, -32768, 32767),
    ("uint16", 2, 0, 65535), ("int32", 4, -2**31, 2**31 - 1), ("uint32", 4, 0, 2**32 - 1)])
def test_integers_round_and_saturate(orrery, kind, size, least, most):
    run, raw, copies = mirror(orrery, [least, most, 2.6, 1e30, -1e30], size, type=kind)
    assert copies == [least, most, 3, most, least]
    assert raw == [value % 256**size for value in copies]
    assert run.stderr.count("which its register cannot hold") == 1


def test_scale(orrery):
    _, raw, copies = mirror(orrery, [21.5, 0.009, -0.0014], 4, scale=0.001, unit="degC")
    assert raw == [21500, 9, 2**32 - 1]
    assert copies == [21.5, 0.009, -0.001]


def test_float32(orrery):
    _, raw, copies = mirror(orrery, [0.1], 4, type="float32")
    assert struct.pack("<I", int(raw[0])) == struct.pack("<f", 0.1)
    assert copies == [*struct.unpack("<f", struct.pack("<f", 0.1))]


def test_float64_is_sent_once_for_its_two_halves(orrery):
    assert mirror(orrery, [0.1, -1e300], 8, type="float64")[2] == [0.1, -1e300]


def test_initial_values_units_and_booleans_between_guests(orrery):
    size = slot(2, initial=4)
    run = orrery.run(scenario(
        "1ms", ["a.warmth -> b.in", "a.switch -> c.in"], ["b.raw", "c.raw"],
        a=board("mirror", actuators={"warmth": slot(4, unit="K", initial=300),
                                     "switch": slot(5, type="bool", initial=True)}),
        b=board("mirror", sensors={"in": slot(0, unit="degC", scale=0.01), "size": size},
                actuators={"raw": slot(3)}),
        c=board("mirror", sensors={"in": slot(0, type="bool"), "size": size},
                actuators={"raw": slot(3)})))
    assert [value for _, value in run.signal("b.raw", int)] == [0, 2685]
    assert [value for _, value in run.signal("c.raw", int)] == [0, 1]
