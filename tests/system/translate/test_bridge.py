"""The translate bridge as a user meets it: timing, settings, metrics, and unchanged guests."""
import pytest

from qemu_guests import GREENHOUSE, board
from translate.links import (LATENCY_NS, MAC_A, MAC_B, MS, address, back_to_back, drops, ethernet,
                             fields, ipv6, one_translator, player, received, udp6)

LINKS = ["ip", "slip", "ieee80211", "ieee802154"]
PACKET = udp6("fd00::a", "fd00::b", bytes(range(256)) * 4)


@pytest.mark.parametrize("to", LINKS)
def test_a_packet_arrives_byte_for_byte_after_both_latencies(orrery, to):
    run = orrery.run(back_to_back(player(orrery, "a", "ethernet", [ethernet(PACKET)]),
                                  player(orrery, "b", "ethernet"), to))
    time_ns, frame = received(run, "b")[0]
    assert (time_ns, frame[14:]) == (MS + 2 * LATENCY_NS, PACKET)


def test_without_latency_the_links_need_delays(orrery):
    plan = one_translator(orrery, "ip", [ethernet(PACKET)], latency=0)
    assert "cycle with no delay" in orrery.check(plan, status=2).stderr
    plan["links"] = [{"between": link.split(" <-> "), "delay": "1ns"} for link in plan["links"]]
    assert received(orrery.run(plan), "peer") == [(MS + 2, PACKET)]


@pytest.mark.parametrize("to", ["ip", "slip", "ieee80211"])
def test_the_greenhouse_firmware_runs_unchanged(orrery, to):
    sensor, controller = (board(GREENHOUSE / "build" / f"{name}.elf")
                          for name in ("sensor", "controller"))
    run = orrery.run(back_to_back(sensor, controller, to, until="2s", port="eth0"))
    assert "receiving readings" in run.console("b")
    assert run.bad_frames() == []


def test_a_serial_node_joins_a_switch(orrery):
    """The translators stand in for `cloud` alone, so the meters still reach `local`."""
    def devices(ip, **settings):
        return {"bridge": "devices", "address": ip, **settings}
    run = orrery.run({
        "name": "serial", "until": "2s",
        "federates": {
            "lan": {"bridge": "network"},
            "meters": devices("10.0.0.1/24", count=4, send={
                "to": ["10.0.0.100", "10.0.0.200"], "every": "100ms", "stop": "1s"}),
            "local": devices("10.0.0.100/24", respond={}),
            "cloud": devices("10.0.0.200/24", respond={}),
            "near": {"bridge": "translate", "to": "slip", "remote": "10.0.0.200"},
            "far": {"bridge": "translate", "to": "slip"}},
        "links": ["meters.eth0 <-> lan", "local.eth0 <-> lan", "near.eth0 <-> lan",
                  "near.link <-> far.link", "far.eth0 <-> cloud.eth0"]})
    federates = run.summary["federates"]
    assert (federates["local"]["replied"], federates["cloud"]["replied"]) == (20, 20)
    assert federates["meters"]["answered"] == 40


def test_tshark_accepts_the_neighbour_discovery(orrery):
    def solicit(source):
        message = b"\x87" + bytes(7) + address("fd00::b")
        return ethernet(ipv6(source, "ff02::1:ff00:b", 58, message, 2, hop_limit=255),
                        destination=bytes.fromhex("3333ff00000b"))

    # The guest's first frame is empty, so the packet from the link finds it unknown.
    run = orrery.run(one_translator(orrery, "ip", [b"", solicit("::"), solicit("fd00::a")],
                                    [udp6("fd00::b", "fd00::a", b"early")]))
    assert fields(run, "card.eth0", "icmpv6.type ipv6.dst icmpv6.nd.ns.target_address "
                  "icmpv6.nd.na.target_address icmpv6.checksum.status", "icmpv6") == [
        ("135", "ff02::1:ff00:a", "fd00::a", "", "1"), ("136", "fd00::a", "", "fd00::b", "1")]
    assert received(run, "peer") == []


@pytest.mark.parametrize("role, direction", [("adhoc", 0), ("station", 1), ("access_point", 2)])
def test_tshark_dissects_the_wifi_frames(orrery, role, direction):
    run = orrery.run(one_translator(orrery, "ieee80211", [ethernet(PACKET)], role=role,
                                    bssid="02:00:00:00:00:99"))
    assert fields(run, "card.link", "wlan.fc.ds wlan.sa wlan.da wlan.bssid udp.checksum.status "
                  "udp.payload") == [(f"0x{direction:02x}", MAC_A.hex(":"), MAC_B.hex(":"),
                                      "02:00:00:00:00:99", "1", PACKET[48:].hex())]


def test_drops_are_counted_by_side_and_cause(orrery):
    start = bytes.fromhex("4188 00 0000 0200 0100")
    fragments = [start + bytes([0xe0, 100, 0, tag, 5]) + bytes(8) for tag in range(5)]
    run = orrery.run(one_translator(
        orrery, "ieee802154",
        [b"", ethernet(PACKET)[:-1], ethernet(udp6("::1", "::2", bytes(60000))), bytes(60)],
        [*fragments, bytes(126), start + b"\x7a\x34\x3b"],
        reassembly={"buffers": 2, "timeout": "9996ms"}))
    assert drops(run, "card", "ethernet") == {"truncated": 2, "oversized": 1, "unsupported": 1}
    assert drops(run, "card", "link") == {"evicted": 3, "timed_out": 1, "unfinished": 1,
                                          "oversized": 1, "malformed": 1}
    assert received(run, "guest") == received(run, "peer") == []


@pytest.mark.parametrize("settings, complaint", [
    ({}, "'to'"),
    ({"to": "ieee8021"}, "ieee80211"),
    ({"to": "ip", "pan": 1}, "'pan'"),
    ({"to": "ip", "remote": "10.0.0.0/33"}, "from 0 to 32"),
    ({"to": "ieee80211", "bssid": "01:00:00:00:00:01"}, "group address"),
    ({"to": "ieee802154", "contexts": ["10.0.0.0/8"]}, "IPv6 prefix"),
    ({"to": "ieee802154", "contexts": ["fd00::/64"] * 17}, "the most is 16"),
    ({"to": "ieee802154", "reassembly": {"timeout": "0s"}}, "above zero"),
])
def test_bad_settings_are_refused_with_their_place(orrery, settings, complaint):
    plan = {"name": "bad", "until": "1s", "federates": {"x": {"bridge": "translate", **settings}}}
    stderr = orrery.check(plan, status=2).stderr
    assert "scenario.yaml:" in stderr and complaint in stderr
