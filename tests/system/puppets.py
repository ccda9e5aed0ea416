"""Scenarios of puppets (federation/puppet.c), and the processes of a run."""
import os
import re
from pathlib import Path

from harness import wait_until

MS = 1_000_000


def puppet(**settings):
    ports = {"inputs": {"i": "integer"}, "outputs": {"o": "integer"}}
    return {"bridge": "puppet", **ports, **settings}


def ticker(period="1ms", **settings):
    return puppet(tick={"period": period, "port": "o"}, **settings)


def link(source, target, delay="0"):
    return {"from": source, "to": target, "delay": delay}


def pair(until="10ms", a=None, b=None, **keys):
    """a ticks, b passes each tick back, and that takes 1 ms."""
    return {"until": until,
            "federates": {"a": ticker(**(a or {})), "b": puppet(relay="o", **(b or {}))},
            "links": ["a.o -> b.i", link("b.o", "a.i", "1ms")], "record": ["a.o"], **keys}


def inputs(run, federate):
    """What a puppet received, as (time_ns, port, value)."""
    rows = re.findall(r"^(\d+) (\S+) (.*)$", run.log(federate), re.MULTILINE)
    return [(int(time_ns), port, value) for time_ns, port, value in rows]


def acting_pid(folder, federate):
    """Waits for a puppet to come to a `do` in its script, and returns its process id."""
    log = folder / "logs" / f"{federate}.log"
    wait_until(lambda: log.exists() and "as process" in log.read_text())
    return int(re.search(r"as process (\d+)", log.read_text())[1])


def processes_of(folder):
    """The live processes of the runs that have this folder as their TMPDIR, as {pid: program}."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if f"TMPDIR={folder}".encode() in (process / "environ").read_bytes():
                found[int(process.name)] = os.path.basename(os.readlink(process / "exe"))
        except OSError:
            pass
    return found


def status_field(pid, field):
    return re.search(rf"{field}:\s+(\S+)", Path(f"/proc/{pid}/status").read_text())[1]
