"""Scenarios whose hosts send given frames, and what those hosts received."""
US = 1000
MS = 1000 * US
BROADCAST = b"\xff" * 6


def mac(number):
    return b"\x02" + number.to_bytes(5, "big")


def player(*frames):
    """A federate that sends each (time_ns, bytes) on eth0."""
    return {"bridge": "frame-player",
            "frames": [{"at": f"{time_ns}ns", "hex": data.hex()} for time_ns, data in frames]}


def received(run, name):
    """What a player received, as (time_ns, bytes)."""
    lines = [line.split(" ") for line in run.log(name).splitlines() if line.startswith("got ")]
    return [(int(time_ns), bytes.fromhex(data)) for _, time_ns, data in lines]


def star(until, lan, **hosts):
    """The hosts, each on a port of one switch with these settings."""
    return {"name": "star", "until": until,
            "federates": {"lan": {"bridge": "network", **lan}, **hosts},
            "links": [f"{name}.eth0 <-> lan" for name in hosts]}
