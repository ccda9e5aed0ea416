"""Scenarios around one ns-3 federate, `air`, and frames for its guests."""
import struct

from network.hosts import mac
from translate.links import address, checksum

US, MS, S = 10**3, 10**6, 10**9
START_NS = 500 * MS  # by when stations and handsets have connected


def world(until, networks, nodes, guests=None, port="eth0", **settings):
    """Each guest is on the node of its name."""
    guests = guests or {}
    air = {"bridge": "ns3", "networks": networks, "nodes": nodes, **settings}
    return {"name": "world", "until": until, "federates": {"air": air, **guests},
            "links": [f"{name}.{port} <-> air" for name in guests]}


def spaced(frames, gap_ns=10 * MS):
    return [(START_NS + i * gap_ns, frame) for i, frame in enumerate(frames)]


def ipv4(source, destination, protocol, message, ttl=64, options=b""):
    header = struct.pack("!BBHHHBBH", 0x45 + len(options) // 4, 0,
                         20 + len(options) + len(message), 7, 0, ttl, protocol, 0)
    header += address(source) + address(destination) + options
    return header[:10] + checksum(header) + header[12:] + message


def udp4(source, destination, payload, **fields):
    message = struct.pack("!HHHH", 4000, 4001, 8 + len(payload), 0) + payload
    return ipv4(source, destination, 17, message, **fields)


def ping(source, destination):
    body = b"\0\1\0\2orrery"
    return ipv4(source, destination, 1, b"\x08\0" + checksum(b"\x08\0\0\0" + body) + body)


def framed(packet, to, source=1):
    return to + mac(source) + (b"\x86\xdd" if packet[:1] == b"\x60" else b"\x08\0") + packet


def arp_request(sender, wanted, source=1):
    return (b"\xff" * 6 + mac(source) + bytes.fromhex("08060001080006040001") + mac(source)
            + address(sender) + bytes(6) + address(wanted))


def metrics(run):
    """The federate's metrics, once they are seen to balance."""
    air = run.summary["federates"]["air"]
    assert air["sent"] == air["delivered"] + air["dropped"] + air["in_flight"]
    assert air["in_flight"] >= 0 and air["dropped"] == sum(air.get("dropped_by", {}).values())
    return air


def energy_j(samples, until_ns):
    """The integral of a recorded power signal."""
    ends = [time_ns for time_ns, _ in samples[1:]] + [until_ns]
    return sum(power_w * (end - start) for (start, power_w), end in zip(samples, ends)) / S
