"""What each type of network does with guests' frames, sound or not."""
import random

import pytest

from network.hosts import BROADCAST, mac, player, received
from ns3.worlds import (MS, S, START_NS, US, arp_request, framed, ipv4, metrics, ping, spaced,
                        udp4, world)
from translate import links

A, B = {"mac": mac(1).hex(":")}, {"mac": mac(2).hex(":"), "position": [10, 0]}
PAIR = {"a": A, "b": B}
FRAGMENTING = {"WifiRemoteStationManager::FragmentationThreshold": 400}
ETHERNET_PATHS = {
    "line": ({"n": {"type": "point-to-point"}}, PAIR),
    "bus": ({"n": {"type": "csma"}}, PAIR),
    "ad hoc": ({"n": {"type": "wifi"}}, PAIR),
    "fragments": ({"n": {"type": "wifi", "attributes": FRAGMENTING}}, PAIR),
    "access point": ({"n": {"type": "wifi", "standard": "802.11ac", "access_point": "hub"}},
                     {**PAIR, "hub": {"position": [5, 5]}}),
    "switches": (
        {"w": {"type": "wifi", "access_point": "hub"}, "l": {"type": "point-to-point"},
         "c": {"type": "csma"}},
        {"a": {**A, "network": "w"}, "b": {**B, "network": "c"},
         "hub": {"role": "switch", "interfaces": [{"network": "w"}, {"network": "l"}]},
         "rack": {"role": "switch", "interfaces": [{"network": "l"}, {"network": "c"}]}}),
}
ROUTER_MAC = bytes.fromhex("020000000099")
CELL = {"cell": {"type": "lte", "base_stations": ["mast"], "gateway": "b"}}
MAST = {"position": [0, 0, 30]}


def frames_of(run, name):
    return [frame for _, frame in received(run, name)]


@pytest.mark.parametrize("path", ETHERNET_PATHS)
def test_any_frame_crosses_an_ethernet_path_byte_for_byte(orrery, path):
    chance = random.Random(1)
    types = [b"\x08\0", b"\x08\x06", b"\x86\xdd", b"\x81\0", b"\0\0", b"\x05\xdc"]
    frames = [chance.choice([mac(2), BROADCAST, mac(77)]) + chance.randbytes(6)
              + chance.choice(types) + chance.randbytes(size)
              for size in [0, 1, 45, 46, 1500, *chance.choices(range(1500), k=35)]]
    bad = [b"", frames[0][:13], frames[4].ljust(9000)]
    guests = {"a": player(*spaced(bad + frames, 20 * MS)), "b": player()}
    run = orrery.run(world("2s", *ETHERNET_PATHS[path], guests))
    assert frames_of(run, "b") == frames and frames_of(run, "a") == []
    assert metrics(run)["dropped_by"] == {"runt": 2, "oversized": 1}
    assert metrics(run)["delivered"] == len(frames)


def test_a_line_has_its_rate_delay_and_loss(orrery):
    frame = (mac(2) + mac(1) + b"\x88\xb5").ljust(14 + 98)
    line = {"n": {"type": "point-to-point", "rate": "8Mbps", "delay": "3ms", "loss": 0.25}}
    sent = spaced([frame] * 400, MS)
    scenario = world("1s", line, PAIR, {"a": player(*sent), "b": player()})
    run = orrery.run(scenario)
    arrivals = {time_ns for time_ns, _ in received(run, "b")}
    assert arrivals < {time_ns + (98 + 2) * US + 3 * MS for time_ns, _ in sent}
    assert 70 < metrics(run)["dropped_by"]["loss"] == 400 - len(arrivals) < 130
    assert orrery.run(scenario, "--seed", "2").digest != run.digest


def test_routers_forward_answer_and_refuse(orrery):
    networks = {"left": {"type": "csma"}, "wan": {"type": "point-to-point"},
                "right": {"type": "wifi"}}
    nodes = {"a": {**A, "network": "left"},
             "near": {"role": "router", "interfaces": [
                 {"network": "left", "address": "10.0.1.1", "mac": ROUTER_MAC.hex(":")},
                 {"network": "wan", "address": "10.9.0.1/30"}]},
             "far": {"role": "router", "interfaces": [
                 {"network": "wan", "address": "10.9.0.2/30"},
                 {"network": "right", "address": "10.0.2.1"}]},
             "server": {"network": "right", "address": "10.0.2.5"}}
    me, chance = "10.0.1.2", random.Random(2)
    packets = [ping(me, "10.0.2.5"), udp4(me, "10.0.2.5", b"", ttl=0), udp4(me, "10.7.7.7", b""),
               udp4(me, "10.0.2.5", b"", options=b"\1\1\1\0"), udp4(me, "10.0.2.5", b"cut")[:-1],
               udp4(me, "10.0.2.77", b""),
               *(ipv4(me, "10.0.1.1", protocol, chance.randbytes(size))
                 for protocol in (1, 6, 17, 99) for size in (0, 3, 8, 40))]
    # The guest answers the router's question before it is asked for a second time.
    answer = bytearray(ROUTER_MAC + arp_request(me, "10.0.1.1")[6:])
    answer[21], answer[32:38] = 2, ROUTER_MAC
    frames = [framed(packet, ROUTER_MAC) for packet in packets]
    frames.insert(1, bytes(answer))
    run = orrery.run(world("7s", networks, nodes, {"a": player(*spaced(frames, 50 * MS))}))
    assert metrics(run)["dropped_by"] == {"ttl": 1, "no_route": 1, "unsupported": 1,
                                          "malformed": 1, "unresolved": 1}
    replies = links.fields(run, "air.a.eth0", "ip.src ip.ttl icmp.checksum.status", "icmp.type==0")
    assert replies == [("10.0.2.5", "62", "1")]


def test_lte_carries_packets_between_handsets_and_the_gateway(orrery):
    nodes = {"mast": MAST, "a": {"address": "10.0.0.2", "position": [100, 0]}, "b": {},
             "c": {"address": "fd00::3", "position": [0, 200]}}
    noise = random.Random(3).randbytes
    up = [udp4("10.0.0.2", "8.8.8.8", noise(1472)), ipv4("10.0.0.2", "8.8.8.8", 6, b"\xff" * 26)]
    across = links.udp6("fd00::2", "fd00::3", noise(99))
    down = udp4("8.8.8.8", "10.0.0.2", noise(50))
    refused = [framed(up[0][:30], mac(9)), mac(9) + mac(1) + b"\x88\xb5 not IP"]
    guests = {"a": player((0, framed(up[1], mac(9))),
                          *spaced([arp_request("10.0.0.2", "10.0.0.1"), *refused,
                                   *(framed(packet, mac(9)) for packet in [*up, across])])),
              "b": player(*spaced([framed(down, mac(9), 2),
                                   framed(udp4("8.8.8.8", "10.0.0.9", b""), mac(9), 2)])),
              "c": player()}
    run = orrery.run(world("700ms", CELL, nodes, guests))

    def packets(name):
        return [frame[14:] for frame in frames_of(run, name) if frame[12:14] != b"\x08\x06"]

    assert (packets("b"), packets("a"), packets("c")[0]) == (up, [down], across)
    assert received(run, "a")[0][0] == START_NS + 100 * US  # the answer to ARP
    assert metrics(run)["dropped_by"] == {"unassociated": 1, "truncated": 1, "unsupported": 1,
                                          "no_route": 1}


def test_lte_hands_over_and_counts_a_full_queue(orrery):
    networks = {"cell": {**CELL["cell"], "base_stations": ["mast", "next"]},
                "lan": {"type": "csma"}}
    nodes = {"mast": {**MAST, "network": "cell"},
             "next": {"network": "cell", "position": [600, 0, 30]},
             "b": {"role": "router", "interfaces": [{"network": "cell", "address": "10.1.0.1"},
                                                    {"network": "lan", "address": "10.2.0.1"}]},
             "server": {"network": "lan", "address": "10.2.0.2"},
             "car": {"network": "cell", "address": "10.1.0.2", "position": [50, 0],
                     "waypoints": [{"at": "1500ms", "position": [550, 0]}]}}
    traffic = [{"from": "server", "to": "car", "rate": "40Mbps", "start": "400ms", "stop": "450ms"},
               {"from": "car", "to": "server", "rate": "1Mbps", "start": "1.7s", "stop": "1900ms"}]
    flows = metrics(orrery.run(world("2s", networks, nodes, traffic=traffic)))["flows"]
    assert flows["10.2.0.2 > 10.1.0.2 udp"]["dropped_by"]["queue"] > 20
    late = flows["10.1.0.2 > 10.2.0.2 udp"]
    assert late["delivered"] == late["sent"] == 16


def wpan_frame(to, number, size, control=0x8861):
    header = control.to_bytes(2, "little") + bytes([number]) + b"\xcd\xab"
    return (header + to.to_bytes(2, "little") + b"\1\0").ljust(size, b"\0")


def test_802_15_4_acknowledges_retries_and_keeps_frames_whole(orrery):
    nodes = {"a": {}, "b": {"address": 2, "position": [30, 0]},
             "far": {"address": 3, "position": [900, 0]}}
    chance = random.Random(4)
    sound = [wpan_frame(2, 1, 125), wpan_frame(0xffff, 2, 20, control=0x8841)]
    junk = [bytes([chance.choice([0, 1, 3, 0x2b, 0xff])]) + chance.randbytes(size)
            for size in (2, 3, 8, 9, 10, 40, 124)]
    refused = [b"\1\0", bytes(126), b"\2\0\5", wpan_frame(3, 3, 30)]
    guests = {"a": links.player(orrery, "a", "ieee802154", sound + refused + junk),
              "b": links.player(orrery, "b", "ieee802154")}
    scenario = world("2s", {"pan": {"type": "802.15.4"}}, nodes, guests, port="end")
    run = orrery.run({**scenario, "record": ["air.a.power"]})
    assert [frame for _, frame in links.received(run, "b")] == sound + junk
    assert metrics(run)["dropped_by"] == {"runt": 1, "oversized": 1, "unsupported": 1, "retries": 1}
    air = links.fields(run, "air.pan.air", "wpan.frame_type wpan.seq_no")[:7]
    assert air == [("0x0001", "1"), ("0x0002", "1"), ("0x0001", "2"), *[("0x0001", "3")] * 4]
    (start_ns, power_w), (end_ns, _) = run.signal("air.a.power")[1:3]
    assert (end_ns - start_ns, power_w) == ((6 + 127) * 32 * US, 0.0522)
    assert links.received(run, "b")[0][0] == end_ns + round(30 / 299792458 * S)
