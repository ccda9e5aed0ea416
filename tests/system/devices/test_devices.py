import math
import socket
import struct

import pytest

from network.hosts import BROADCAST, MS, US, mac, player, received, star

LAN = {"latency": "200us", "rate": "100Mbps"}
HOP_NS = 200 * US + 74 * 80  # a datagram of the default 32 bytes is a frame of 74


def devices(address, count=1, **settings):
    return {"bridge": "devices", "address": address, "count": count, **settings}


def clients_and_cloud(until, count, send, respond, lan=LAN):
    return star(until, lan, cloud=devices("10.0.0.1/8", respond=respond),
                clients=devices("10.1.0.1/8", count, send={"to": "10.0.0.1", **send}))


def metrics(run, name):
    """A federate's metrics, once they are seen to balance."""
    own = run.summary["federates"][name]
    if "sent" in own:
        assert own["sent"] == own["answered"] + own["timed_out"] + own["waiting"]
    if "received" in own:
        assert own["received"] == own["replied"] + own["refused"] + own["in_service"]
    return own


def test_periodic_devices_have_the_count_and_round_trip_of_the_arithmetic(orrery):
    scenario = clients_and_cloud("4s", 1000, {"every": "1s", "stop": "3s"}, {"delay": "20.5ms"})
    run = orrery.run({**scenario, "record": ["clients.answered", "clients.round_trip",
                                             "clients.sent", "cloud.replied"]})
    clients = metrics(run, "clients")
    assert clients["sent"] == clients["answered"] == metrics(run, "cloud")["replied"] == 3000
    assert set(clients["round_trip_ns"].values()) == {2 * HOP_NS + 20500 * US}
    for signal in ("clients.sent", "clients.answered", "cloud.replied"):
        assert [value for _, value in run.signal(signal, int)] == list(range(3001))
    assert {value for _, value in run.signal("clients.round_trip")} == {0.02091184}
    assert [time_ns for time_ns, _ in run.signal("clients.sent")[1001:]] == [
        n * MS for n in range(1000, 3000)]


def test_poisson_senders_and_an_exponential_service_match_their_closed_forms(orrery):
    scenario = clients_and_cloud("10s", 2000, {"every": "1s", "pattern": "poisson"},
                                 {"delay": {"distribution": "exponential", "mean": "20ms"}})
    run = orrery.run(scenario)
    clients = metrics(run, "clients")
    assert abs(clients["sent"] - 20000) < 4 * math.sqrt(20000)
    for key, means in {"mean": 1, "p50": math.log(2), "p90": math.log(10),
                       "p99": math.log(100)}.items():
        assert clients["round_trip_ns"][key] == pytest.approx(2 * HOP_NS + means * 20 * MS, rel=.05)


def test_a_service_of_limited_capacity_refuses_as_erlang_b_says(orrery):
    delay = {"distribution": "lognormal", "mean": "5ms", "deviation": "3ms"}
    run = orrery.run(clients_and_cloud("20s", 100, {"every": "100ms", "pattern": "poisson"},
                                       {"delay": delay, "capacity": 5}))
    terms = [5 ** n / math.factorial(n) for n in range(6)]  # 5 erlangs on 5 places
    cloud = metrics(run, "cloud")
    assert cloud["refused"] / cloud["received"] == pytest.approx(terms[-1] / sum(terms), abs=0.015)
    assert metrics(run, "clients")["timed_out"] > 0


def test_loss_strikes_twice_on_a_round_trip_and_the_seed_decides_where(orrery):
    scenario = clients_and_cloud("10s", 50, {"every": "100ms", "timeout": "10ms"}, {},
                                 {**LAN, "loss": 0.2})
    run = orrery.run(scenario)
    clients = metrics(run, "clients")
    assert clients["sent"] + clients["unsent"] == 5001
    assert clients["answered"] / clients["sent"] == pytest.approx(0.8 * 0.8, abs=0.03)

    short = {**scenario, "until": "300ms"}
    digest = orrery.run(short).digest
    assert orrery.run({**short, "transport": "zmq"}).digest == digest
    assert orrery.run(short, "--seed", "77").digest != digest


def test_tshark_finds_every_frame_sound_from_every_source_port(orrery):
    run = orrery.run(star(
        "1s", LAN, servers=devices("10.0.0.1", 3, respond={"port": 9000, "size": 1472}),
        busy=devices("10.0.1.1", send={"to": "10.0.0.3", "port": 9000, "every": "200us",
                                       "size": 33, "stop": "840ms"}),
        few=devices("10.0.2.1", 4, send={"to": ["10.0.0.1-10.0.0.2", "10.0.0.3"], "port": 9000,
                                         "every": "1s", "size": 0})))
    assert run.bad_frames() == []
    rows = run.tshark("-Y", "udp.checksum.status == 1 && ip.checksum.status == 1", "-Tfields",
                      "-eip.src", "-eip.dst", "-eudp.length")
    assert len(rows) == 4 * (4200 + 4) + 1  # twice each way; and one sent at the last instant
    assert {tuple(row.split()) for row in rows} == {
        ("10.0.1.1", "10.0.0.3", "41"), ("10.0.0.3", "10.0.1.1", "1480"),
        ("10.0.2.1", "10.0.0.1", "8"), ("10.0.0.1", "10.0.2.1", "1480"),
        ("10.0.2.2", "10.0.0.2", "8"), ("10.0.0.2", "10.0.2.2", "1480"),
        ("10.0.2.3", "10.0.0.3", "8"), ("10.0.0.3", "10.0.2.3", "1480"),
        ("10.0.2.4", "10.0.0.1", "8"), ("10.0.0.1", "10.0.2.4", "1480")}


def checksum(data):
    return struct.pack("!H", -int.from_bytes(data + bytes(len(data) % 2), "big") % 0xffff)


def device_mac(address):
    return b"\x02\x44" + socket.inet_aton(address)


def ip_frame(to, protocol, payload, flags=0):
    addresses = socket.inet_aton("10.0.0.200") + socket.inet_aton(to)
    start = struct.pack("!BBHHHBB", 0x45, 0, 20 + len(payload), 1, flags, 64, protocol)
    header = start + checksum(start + addresses) + addresses
    return device_mac(to) + mac(1) + b"\x08\x00" + header + payload


def ping(to):
    rest = b"\x12\x34\x00\x01odd"
    return ip_frame(to, 1, b"\x08\x00" + checksum(b"\x08\x00" + rest) + rest)


def datagram(to, port, length=10, check=0, flags=0):
    return ip_frame(to, 17, struct.pack("!HHHH", 4000, port, length, check) + b"hi", flags)


def arp(operation, sender, target):
    return (BROADCAST + mac(1) + b"\x08\x06" + struct.pack("!HHBBH", 1, 0x800, 6, 4, operation)
            + mac(1) + socket.inet_aton(sender) + bytes(6) + socket.inet_aton(target))


def test_devices_answer_a_foreign_host_and_count_what_they_ignore(orrery):
    good = [arp(1, "10.0.0.200", "10.0.0.9"), ping("10.0.0.9"), datagram("10.0.0.2", 7)]
    for_others = [arp(1, "10.0.0.200", "10.0.0.10"), ping("10.0.0.10")]
    malformed = [good[0][:30], good[1][:-1], datagram("10.0.0.2", 7, length=11)]
    damaged = [good[1][:-1] + b"!", good[1][:22] + b"\x01" + good[1][23:],
               datagram("10.0.0.2", 7, check=1)]
    unexpected = [datagram("10.0.0.2", 8), datagram("10.0.0.2", 7, flags=0x2000),
                  ip_frame("10.0.0.2", 6, bytes(20))]
    frames = for_others + malformed + damaged + unexpected + good
    run = orrery.run(star("1s", LAN, host=player(*[(0, data) for data in frames]),
                          things=devices("10.0.0.1/24", 9, respond={})))
    things = metrics(run, "things")
    assert things["ignored"] == {"malformed": 3, "checksum": 3, "unexpected": 3}
    assert (things["pings"], things["replied"], len(received(run, "host"))) == (1, 1, 3)
    rows = run.tshark("-Y", 'frame.interface_name == "things.eth0"', "-Tfields", "-eeth.src",
                      "-earp.src.proto_ipv4", "-eicmp.type", "-eicmp.ident",
                      "-eicmp.checksum.status", "-eudp.checksum.status", "-eudp.payload")
    assert [row.split() for row in rows] == [["02:44:0a:00:00:09", "10.0.0.9"],
                                             ["02:44:0a:00:00:09", "0", str(0x1234), "1"],
                                             ["02:44:0a:00:00:02", "1", b"hi".hex()]]


def test_a_device_holds_datagrams_while_it_asks_for_its_gateway(orrery):
    sender = devices("10.0.0.2/24", gateway="10.0.0.1", send={"to": "10.9.9.9", "every": "1s"})
    run = orrery.run(star("4900ms", LAN, sender=sender,
                          router=player((4500 * MS, arp(2, "10.0.0.1", "10.0.0.2")))))
    frames = [data for _, data in received(run, "router")]
    assert [data[38:42] for data in frames[:5]] == [socket.inet_aton("10.0.0.1")] * 5
    assert [(data[:6], data[30:34]) for data in frames[5:]] == [
        (mac(1), socket.inet_aton("10.9.9.9"))] * 2
    assert metrics(run, "sender")["unsent"] == 3
    assert "10.0.0.1 did not answer ARP" in run.log("sender")


def test_a_hundred_thousand_devices_each_get_their_answer(orrery):
    scenario = clients_and_cloud("2s", 100000, {"every": "1s", "stop": "1s"}, {},
                                 {"latency": "10ms", "rate": "10Gbps", "addresses": 200000})
    run = orrery.run({**scenario, "capture": False})
    assert metrics(run, "clients")["answered"] == 100000


@pytest.mark.parametrize("settings, complaint", [
    ("count: 2", "'address'"),
    ("address: 10.0.0", "not an IP address"),
    ("address: 'fd00::1'", "not the IPv4 address of a single host"),
    ("address: 10.0.0.1/33", "from 0 to 32"),
    ("address: 10.0.0.0/24", "not for hosts"),
    ("address: 10.0.0.1/24, count: 255", "room for 254 devices"),
    ("address: 10.0.0.1/24, gateway: 10.0.1.1", "in the devices' subnet"),
    ("address: 10.0.0.1/24, send: {to: 10.0.1.1, every: 1s}", "no 'gateway'"),
    ("address: 10.0.0.1/24, send: {to: 10.0.0.255, every: 1s}", "not for hosts"),
    ("address: 10.0.0.1, count: 5, send: {to: 10.0.0.5, every: 1s}", "their own federate"),
    ("address: 10.0.0.1, send: {to: 10.0.0.9-10.0.0.5, every: 1s}", "ends before it starts"),
    ("address: 10.0.0.1, send: {to: cloud, every: 1s}", "neither an address nor a range"),
    ("address: 10.0.0.1, send: {to: [], every: 1s}", "at least one address"),
    ("address: 10.0.0.1, send: {to: 10.0.0.2, every: 1s, size: 1473}", "at most 1472"),
    ("address: 10.0.0.1, send: {to: 10.0.0.2, every: 1s, pattern: poison}", "'poisson'"),
    ("address: 10.0.0.1, respond: {delay: {distribution: normal, mean: 1ms}}", "'deviation'"),
    ("address: 10.0.0.1, respond: {delay: {distribution: uniform, min: 2s, max: 1s}}", "'min'")])
def test_a_bad_setting_is_refused_at_its_line(orrery, settings, complaint):
    run = orrery.check(f"""
        name: bad
        until: 1s
        federates:
          things: {{bridge: devices, {settings}}}
        """, status=2)
    assert "scenario.yaml:4:" in run.stderr and complaint in run.stderr
