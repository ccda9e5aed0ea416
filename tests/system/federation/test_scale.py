"""Many federates, long runs, and memory."""
import os
import signal

from harness import SANITIZED, wait_until
from puppets import acting_pid, link, processes_of, puppet, status_field, ticker


def test_a_thousand_federates_join_at_once_and_finish(orrery):
    count = 100 if SANITIZED else 1000  # ASan makes each process ten times as costly
    names = [f"f{i}" for i in range(count)]
    run = orrery.run({
        "until": "5ms", "timeouts": {"join": "5min"},
        "federates": {name: ticker() for name in names},
        "links": [link(f"{names[i - 1]}.o", f"{names[i]}.i", "1ms") for i in range(count)]})
    assert [entry["inputs"] for entry in run.summary["federates"].values()] == [5] * count


def test_forked_federates_each_have_their_own_log_and_exit(orrery):
    federates = {f"f{i:02}": ticker() for i in range(20)}
    federates["f07"] = ticker(script=[{"at": "1ms", "do": "exit", "value": 9}])
    run = orrery.run({"until": "5ms", "federates": federates}, status=3)
    assert "federate 'f07' exited with status 9" in run.stderr
    assert [name for name in federates if "acting" in run.log(name)] == ["f07"]


def peak_kib_of_services(orrery, private, steps):
    """A producer of 256 kB a step, all captured, and a consumer that dawdles."""
    until = f"{steps}ms"
    burst = {"period": "1ms", "port": "o", "size": 1024, "count": 250}
    pauses = [{"at": f"{k * steps // 4}ms", "do": "compute", "value": 0.2} for k in range(3)]
    scenario = {
        "until": until,
        "federates": {"fast": puppet(outputs={"o": "frame ip"}, tick=burst),
                      "slow": puppet(inputs={"i": "frame ip"}, quiet=True, script=pauses),
                      "last": puppet(inputs={"i": "frame ip"}, quiet=True,
                                     script=[{"at": until, "do": "stop"}])},
        "links": ["fast.o -> slow.i", "fast.o -> last.i"]}
    out = orrery.folder / until
    # ASan would otherwise keep all freed memory.
    env = {"TMPDIR": str(private), "ASAN_OPTIONS": "quarantine_size_mb=1"}
    process = orrery.start("run", orrery.save(scenario), "--out", out, env=env)
    pid = acting_pid(out, "last")
    wait_until(lambda: status_field(pid, "State") == "T")
    peaks = [int(status_field(member, "VmHWM")) for member, name in processes_of(private).items()
             if "bridge" not in name]
    os.kill(pid, signal.SIGCONT)
    assert orrery.finish(process, 0, out).summary["links"][0]["delivered"] == 250 * (steps + 1)
    (out / "capture.pcapng").unlink()
    return sum(peaks)


def test_a_longer_run_with_a_slow_consumer_takes_no_more_memory(orrery, private):
    short_kib = peak_kib_of_services(orrery, private, 80)
    assert peak_kib_of_services(orrery, private, 800) < short_kib + 16 * 1024  # of 200 MB sent
