"""The run folder, and expectations."""
import pytest

from puppets import MS, pair, puppet, ticker


def sending(port_type, *values):
    """A federate `a` that sends a value on `o` each millisecond, from 1 ms."""
    script = [{"at": f"{k}ms", "port": "o", "value": value} for k, value in enumerate(values, 1)]
    return {"until": "10ms", "federates": {"a": puppet(outputs={"o": port_type}, script=script)}}


def test_reals_lose_no_precision(orrery):
    values = [0.1, 1 / 3, 5e-324, -1.7976931348623157e308, 0.1 + 0.2]
    run = orrery.run({**sending("real", *map(repr, values)), "record": ["a.o"]})
    assert [value for _, value in run.signal("a.o")] == values
    assert (run.folder / "signals/a.o.csv").read_text().startswith("time_s,value\n0.001,0.1\n")


def test_text_stays_text_in_a_spreadsheet(orrery):
    run = orrery.run({**sending("string", 'a, "b"\nc', "=1+1", "'x", ""), "record": ["a.o"]})
    assert [value for _, value in run.signal("a.o", str)] == ['a, "b"\nc', "'=1+1", "''x", ""]


def test_a_ports_name_cannot_leave_the_folder(orrery):
    federate = puppet(outputs={"../x": "bool"}, script=[{"port": "../x", "value": 1}])
    run = orrery.run({"until": 0, "federates": {"a": federate}, "record": ["a.../x"]})
    assert run.signal("a...%2Fx") == [(0, 1)]


def test_the_recorder_loses_none_of_many(orrery):
    run = orrery.run({"until": "300s", "federates": {"a": ticker()}, "record": ["a.o"]})
    assert run.signal("a.o", int) == [(k * MS, k) for k in range(300001)]


def test_frames_are_captured_in_order_to_the_nanosecond(orrery):
    def sender(period):
        return puppet(outputs={"eth": "frame ethernet"},
                      tick={"period": period, "port": "eth", "size": 61})
    scenario = {"until": "6s", "federates": {"a": sender("2000000001ns"), "b": sender("3s")}}
    fields = ["-Tfields", "-eframe.time_epoch", "-eframe.interface_name", "-eframe.len"]
    assert [line.split() for line in orrery.run(scenario).tshark(*fields)] == [
        ["0.000000000", "a.eth", "61"], ["0.000000000", "b.eth", "61"],
        ["2.000000001", "a.eth", "61"], ["3.000000000", "b.eth", "61"],
        ["4.000000002", "a.eth", "61"], ["6.000000000", "b.eth", "61"]]
    assert len(orrery.run({**scenario, "capture": ["b.eth"]}).tshark()) == 3
    assert not (orrery.run({**scenario, "capture": False}).folder / "capture.pcapng").exists()


def test_warnings_and_metrics_reach_the_summary(orrery):
    run = orrery.run(pair(b={"script": [{"at": "1ms", "do": "warn", "value": "mind\x1b the gap"}]}))
    assert "warning: b: mind\\x1b the gap" in run.stderr
    assert run.summary["warnings"] == [{"federate": "b", "message": "mind\x1b the gap"}]
    assert run.summary["federates"]["a"]["puppet"] == {"ticks": 11}


@pytest.mark.parametrize("expectation, failure", [
    ({"min": 1, "max": 5}, None),
    ({"max": 4}, "a.o was 5 at 2 ms; expected at most 4"),
    ({"from": "3ms", "max": 2}, None),
    ({"from": "2999999ns", "max": 2}, "a.o was 5 at 2.999999 ms"),
    ({"to": "1999999ns", "equals": 1}, None),
    ({"to": "2ms", "equals": 1}, "a.o was 5 at 2 ms; expected 1"),
    ({"at": "10ms", "equals": 2.1, "tolerance": 0.2}, None),
    ({"at": "10ms", "equals": 3}, "a.o was 2 at 10 ms"),
    ({"from": 0, "min": 0}, "a.o had no value yet at 0 s"),
    ({"to": "1us", "min": 0}, "a.o never had a value")])
def test_expectations_on_signals(orrery, expectation, failure):
    scenario = {**sending("real", 1, 5, 2), "expect": [{"signal": "a.o", **expectation}]}
    run = orrery.run(scenario, status=1 if failure else 0)
    assert run.summary["expect"][0]["verdict"] == ("failed" if failure else "met")
    assert (failure or "") in run.stderr and (failure or "") in run.summary["reason"]


@pytest.mark.parametrize("port_type, value, expectation, status", [
    ("real", "nan", {"min": 0}, 1), ("bool", 1, {"equals": True}, 0),
    ("bool", 1, {"equals": False}, 1), ("string", "on", {"equals": "on"}, 0),
    ("string", "on", {"equals": "off"}, 1)])
def test_expectations_follow_the_signals_type(orrery, port_type, value, expectation, status):
    scenario = {**sending(port_type, value), "expect": [{"signal": "a.o", **expectation}]}
    assert orrery.run(scenario, status=status).summary["exit_status"] == status


def test_an_expectation_past_the_end_is_reported_as_unchecked(orrery):
    run = orrery.run({**sending("real", 1), "expect": [{"signal": "a.o", "at": "1s", "min": 9}]})
    assert "expectation unchecked" in run.stderr and "0 of 1 met" in run.stdout


@pytest.mark.parametrize("expectation, failure", [
    ({"contains": "ready\nset"}, None), ({"lacks": "panic"}, None),
    ({"contains": "go"}, 'the console of a did not show "go" by 10 ms'),
    ({"contains": "go", "to": "11ms"}, None),
    ({"contains": "ready", "to": "1ms"}, "did not show"),
    ({"lacks": "ready"}, 'the console of a showed "ready" at 2 ms')])
def test_expectations_on_a_console(orrery, expectation, failure):
    scenario = sending("bytes", "re", "ady\r", "\nset")
    scenario["federates"]["a"]["console"] = "o"
    run = orrery.run({**scenario, "expect": [{"console": "a", **expectation}]},
                     status=1 if failure else 0)
    assert (failure or "") in run.stderr
    assert (run.folder / "console/a.txt").read_bytes() == b"ready\r\nset"


def test_a_folder_is_never_overwritten_unasked(orrery):
    first = orrery.run(pair())
    (first.folder / "notes.txt").write_text("mine")
    again = ["run", orrery.save(pair(until="1ms", record=["b.o"])), "--out", first.folder]
    assert "--overwrite" in orrery.finish(orrery.start(*again), 2).stderr
    assert first.summary["until_ns"] == 10 * MS
    orrery.finish(orrery.start(*again, "--overwrite"))
    assert first.summary["until_ns"] == MS and (first.folder / "notes.txt").read_text() == "mine"
    assert [path.name for path in (first.folder / "signals").iterdir()] == ["b.o.csv"]


def test_a_folder_of_other_files_is_never_used(orrery):
    (orrery.folder / "logs").mkdir()
    (orrery.folder / "logs" / "precious").write_text("mine")
    process = orrery.start("run", orrery.save(pair()), "--out", ".", "--overwrite")
    assert "holds other files" in orrery.finish(process, 2).stderr
    assert (orrery.folder / "logs" / "precious").exists()
