"""Guests that reset, power off or lock up, and QEMUs that die or are stopped."""
import os
import signal
from pathlib import Path

from harness import wait_until
from qemu_guests import MS, board, fence_in, scenario, slot

SLEEP, RESET, LOCK_UP, EXIT_WELL, EXIT_BADLY = range(5)


def ending(how, **settings):
    guest = board("endings", sensors={"ending": slot(0, initial=how)}, actuators={"mark": slot(1)},
                  **settings)
    return scenario("10ms", record=["guest.mark"], guest=guest)


def test_resets_take_no_time_wherever_horizons_fall(orrery):
    runs = [orrery.run(fence_in(ending(RESET), "guest", gap_ns)) for gap_ns in (10**12, 10_007)]
    marks = runs[0].signal("guest.mark")[1:]
    lives_ns = {b - a for (a, _), (b, _) in zip(marks, marks[1:])}
    assert len(lives_ns) == 1 and MS < lives_ns.pop() < 1.01 * MS
    assert runs[0].console("guest") == "alive\n" * 10
    assert runs[1].signal("guest.mark")[1:] == marks


def test_a_guest_that_exits_leaves_cleanly(orrery):
    for plan in ending(EXIT_WELL, options=["-semihosting"]), ending(RESET, options=["-no-reboot"]):
        run = orrery.run(plan)
        metrics = run.summary["federates"]["guest"]
        assert run.summary["status"] == "completed"
        assert run.console("guest") == "alive\n"
        assert MS < metrics["busy_ns"] + metrics["asleep_ns"] < 1.01 * MS


def test_a_guest_that_exits_with_an_error_fails(orrery):
    run = orrery.run(ending(EXIT_BADLY, options=["-semihosting"]), status=3)
    assert "exited with status 1" in run.summary["reason"]


def test_a_lock_up_fails_with_its_cause(orrery):
    run = orrery.run(ending(LOCK_UP), status=3)
    assert "the guest locked up" in run.summary["reason"]
    assert "HardFault" in run.summary["reason"]
    assert "R15=" in run.log("guest")
    assert run.console("guest") == "alive\n"


def test_an_option_that_qemu_refuses_fails_with_its_words(orrery):
    run = orrery.run(ending(SLEEP, options=["-device", "toaster"]), status=3)
    assert "'toaster' is not a valid device model" in run.summary["reason"]


def start_endless_guest(orrery):
    """Starts a guest with no horizon in sight. Gives the command, QEMU's id and the folder."""
    pid_file, out = orrery.folder / "qemu.pid", orrery.folder / "run"
    guest = board("restless", options=["-pidfile", pid_file], actuators={"hash": slot(1)})
    path = orrery.save(scenario("100000s", record=["guest.hash"], guest=guest))
    process = orrery.start("run", path, "--out", out)
    recorded = out / "signals" / "guest.hash.csv"
    wait_until(lambda: process.poll() is not None or recorded.exists() and recorded.stat().st_size)
    return process, int(pid_file.read_text()), out


def test_a_killed_qemu_is_named(orrery):
    process, qemu, out = start_endless_guest(orrery)
    os.kill(qemu, signal.SIGTERM)
    assert "guest" in orrery.finish(process, 3, out).summary["reason"]


def test_an_interrupt_stops_a_busy_guest(orrery):
    process, qemu, out = start_endless_guest(orrery)
    process.send_signal(signal.SIGINT)
    assert orrery.finish(process, 130, out).summary["status"] == "interrupted"
    assert not Path(f"/proc/{qemu}").exists()
