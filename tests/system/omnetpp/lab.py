"""Scenarios on the networks in model/, what they must give, and the installations to run them."""
import os
import shutil
import struct
from pathlib import Path

import pytest

from harness import BIN, BUILD, TEST_BIN
from network.hosts import BROADCAST, MS, US, mac, player, received

HERE = Path(__file__).parent
INI = HERE / "model" / "omnetpp.ini"
TRANSCRIPT = HERE / "transcript.txt"
PLUGIN = Path("lib") / "orrery" / "omnetpp"
BYTE_PS, CABLE_PS, GAP_PS = 8000, 50200, 96000
HOST_MAC = bytes.fromhex("0aaa0000aaaa")

needs_omnetpp = pytest.mark.skipif(
    not (BUILD / PLUGIN / "orrery-omnetpp.so").exists()
    or not (os.environ.get("ORRERY_OMNETPP") or shutil.which("opp_run"))
    or not (os.environ.get("ORRERY_INET") or shutil.which("inet")),
    reason="needs OMNeT++ and INET: build and test with ORRERY_OMNETPP and ORRERY_INET set")


def plan(until, lan, **hosts):
    return {"name": "lab", "until": until,
            "federates": {"lan": {"bridge": "omnetpp", "ini": INI, **lan}, **hosts},
            "links": [f"{name}.eth0 <-> lan" for name in hosts]}


def frame(source, destination, size=60, kind=0x88b5):
    header = destination + mac(source) + kind.to_bytes(2, "big")
    return (header + bytes(i % 251 + 1 for i in range(size)))[:size]


def with_ip_checksum(data):
    total = sum(struct.unpack("!9H", data[14:24] + data[26:34]))
    return data[:24] + struct.pack("!H", -total % 0xffff) + data[26:]


def datagram(source, destination, port):
    """From 10.0.0.1 to INET's host, with no UDP checksum."""
    header = struct.pack("!BxHxxxxBBxx8B", 0x45, 60, 64, 17, 10, 0, 0, 1, 10, 0, 0, 9)
    udp = struct.pack("!HHHxx", 1234, port, 40) + bytes(range(32))
    return with_ip_checksum(destination + mac(source) + b"\x08\x00" + header + udp)


def arp_request(source):
    """10.0.0.1 asks for INET's host."""
    return (BROADCAST + mac(source) + bytes.fromhex("0806 0001 0800 0604 0001") + mac(source)
            + bytes([10, 0, 0, 1]) + bytes(6) + bytes([10, 0, 0, 9]))


def wire_ps(size):
    """With the preamble, the padding and the checksum."""
    return (8 + max(size, 60) + 4) * BYTE_PS


def arrival_ns(sent_ns, size, queued_behind=0):
    """Over two cables and the store-and-forward switch between, behind frames of the same size."""
    flight_ps = 2 * (wire_ps(size) + CABLE_PS) + queued_behind * (wire_ps(size) + GAP_PS)
    return sent_ns - (-flight_ps // 1000)


HELLO = frame(2, BROADCAST, 14)
SINGLES = [(100 * US + 1, frame(1, mac(2), 42)), (200 * US, frame(1, mac(2), 1514))]
BURST = frame(1, mac(2), 100, kind=0x88b6)


def tour(**lan):
    """A little of everything: this is the run in the transcript."""
    sends = [*SINGLES, *[(300 * US, BURST)] * 6,
             (400 * US, frame(1, mac(2), 13)), (400 * US, frame(1, mac(2), 1515)),
             (500 * US, arp_request(1)), (600 * US, datagram(1, HOST_MAC, 7)),
             (700 * US, frame(1, mac(1))), (1 * MS - 100, frame(1, mac(2), kind=0x88b7))]
    parameters = {"*.a.eth.queue.packetCapacity": 3, "*.host.eth[0].address": '"0AAA0000AAAA"'}
    return plan("1ms", {"parameters": parameters, **lan}, a=player(*sends), b=player((0, HELLO)))


def check_tour(run):
    assert received(run, "b") == [
        *[(arrival_ns(sent_ns, len(data)), data) for sent_ns, data in SINGLES],
        *[(arrival_ns(300 * US, 100, place), BURST) for place in range(4)],
        (arrival_ns(500 * US, 42), arp_request(1))]
    hello, arp_reply, echo = received(run, "a")
    assert hello == (arrival_ns(0, 14), HELLO)
    assert arp_reply[1][:14] == mac(1) + HOST_MAC + b"\x08\x06"
    assert echo[0] == 600 * US - (-4 * (wire_ps(74) + CABLE_PS) // 1000)
    assert echo[1][42:] == bytes(range(32))

    lan = run.summary["federates"]["lan"]
    assert lan["frames"] == {"received": 15, "originated": 2}
    assert (lan["sent"], lan["delivered"], lan["in_flight"]) == (16, 10, 1)
    assert lan["dropped_by"] == {"queue": 2, "runt": 1, "oversized": 1, "filtered": 1}
    assert lan["flows"]["arp"]["delivered"] == 2  # to b, and to INET's host
    assert lan["flows"]["10.0.0.1 > 10.0.0.9 udp"]["latency_ns"]["max"] == arrival_ns(0, 74)
    burst = lan["flows"]["02:00:00:00:00:01 > 02:00:00:00:00:02 0x88b6"]
    assert (burst["sent"], burst["delivered"], burst["dropped"]) == (6, 4, 2)
    assert burst["latency_ns"]["min"] == arrival_ns(0, 100)
    assert burst["latency_ns"]["max"] == arrival_ns(0, 100, 3)
    assert burst["peak_bps"] == 4 * 100 * 8 * 1000


def copy_launcher(prefix, plugin):
    """Installs `bridge: omnetpp-copy`, with this file as its plug-in. Returns a PATH for it."""
    (prefix / PLUGIN).mkdir(parents=True)
    (prefix / PLUGIN / "orrery-omnetpp.so").symlink_to(plugin)
    (prefix / "bin").mkdir()
    shutil.copy(BIN / "orrery-bridge-omnetpp", prefix / "bin" / "orrery-bridge-omnetpp-copy")
    return f"{prefix / 'bin'}:{TEST_BIN}"
