import math

import pytest

from network.hosts import BROADCAST, MS, US, mac, player, received, star

LAN = {"latency": "200us", "rate": "100Mbps"}
BYTE_NS = 80


def frame(source, destination, size=60, kind=b"\x88\xb5"):
    return (destination + mac(source) + kind).ljust(size, b"\x5a")


def accounts(run, name="lan"):
    """The switch's metrics, once they are seen to balance."""
    lan = run.summary["federates"][name]
    flows = lan.get("flows", {}).values()
    for key in ("sent", "delivered", "dropped", "in_flight"):
        assert lan[key] == sum(flow[key] for flow in flows) >= 0
    for part in (lan, *flows):
        assert part["sent"] == part["delivered"] + part["dropped"] + part["in_flight"]
        assert part["dropped"] == sum(part.get("dropped_by", {}).values())
    return lan


def stream(count, gap_ns, size=60):
    return player(*[(i * gap_ns, frame(1, mac(2), size)) for i in range(count)])


def test_it_floods_until_it_has_learned_and_again_after_ageing(orrery):
    out, back = frame(1, mac(2)), frame(2, mac(1), size=1514)
    everyone, itself = frame(1, BROADCAST), frame(1, mac(1))
    run = orrery.run(star(
        "1s", {**LAN, "ageing": "10ms"},
        a=player((0, out), (2 * MS, out), (3 * MS, everyone), (4 * MS, itself), (11 * MS, out)),
        b=player((MS, back)), c=player()))
    hop = 200 * US + 60 * BYTE_NS
    assert received(run, "a") == [(MS + 200 * US + 1514 * BYTE_NS, back)]
    assert received(run, "b") == [(hop, out), (2 * MS + hop, out), (3 * MS + hop, everyone),
                                  (11 * MS + hop, out)]
    assert received(run, "c") == [(hop, out), (3 * MS + hop, everyone), (11 * MS + hop, out)]
    lan = accounts(run)
    assert lan["frames"] == {"received": 6, "flooded": 3, "unlearned": 0}
    assert lan["dropped_by"] == {"filtered": 1}
    assert lan["flows"]["02:00:00:00:00:01 > 02:00:00:00:00:02 0x88b5"]["delivered"] == 5


def test_a_round_trip_over_two_switches_is_the_sum_of_its_hops(orrery):
    run = orrery.run("""
        name: two-switches
        until: 950ms
        federates:
          client: {bridge: devices, address: 10.0.0.1, send: {to: 10.0.0.2, every: 100ms, size: 58}}
          server: {bridge: devices, address: 10.0.0.2, respond: {}}
          near: {bridge: network, latency: 200us, rate: 100Mbps}
          far: {bridge: network, latency: 0, rate: 3Mbps}
        links:
          - client.eth0 <-> near
          - {between: [near, far], delay: 1ms}
          - server.eth0 <-> far
        """)
    one_way = (200 * US + 8 * US) + MS + 266667  # 800 bits at 3 Mbit/s, rounded up
    client = run.summary["federates"]["client"]
    assert client["answered"] == 10
    assert set(client["round_trip_ns"].values()) == {2 * one_way}
    assert accounts(run, "far")["flows"]["10.0.0.1 > 10.0.0.2 udp"]["latency_ns"]["p50"] == 266667


def test_a_flood_into_a_known_queue_loses_and_delays_as_arithmetic_says(orrery):
    """125-byte frames take 1 ms at 1 Mbit/s, and come four times as fast for one second."""
    run = orrery.run(star("2s", {"latency": "200us", "rate": "1Mbps", "queue": 20},
                          a=stream(4001, 250 * US, size=125), b=player()))
    carried = 1000 + 20  # what was sent during the flood, and the full queue at its end
    assert [time_ns for time_ns, _ in received(run, "b")] == [
        200 * US + n * MS for n in range(1, carried + 1)]
    lan = accounts(run)
    assert (lan["delivered"], lan["dropped_by"]) == (carried, {"queue": 4001 - carried})
    assert lan["latency_ns"]["min"] == 200 * US + MS
    assert lan["latency_ns"]["max"] == 200 * US + 20 * MS
    assert lan["latency_ns"]["p50"] == pytest.approx(200 * US + 20 * MS, rel=0.004)
    assert lan["peak_bps"] == 1e6


def test_a_frame_that_arrives_after_the_end_is_in_flight(orrery):
    run = orrery.run(star("3200us", {"latency": "200us", "rate": "1Mbps"},
                          a=stream(5, 0, size=125), b=player()))
    assert received(run, "b")[-1][0] == 3200 * US
    lan = accounts(run)
    assert (lan["delivered"], lan["in_flight"], lan["dropped"]) == (3, 2, 0)


def test_bad_sizes_are_counted_and_bad_contents_are_carried(orrery):
    tag, ipv4, ipv6 = b"\x81\x00", b"\x08\x00", b"\x86\xdd"
    carried = [frame(1, mac(2), 14), frame(1, mac(2), 1514), frame(1, mac(2), 1518, tag),
               frame(1, mac(2), 15, tag), frame(1, mac(2), 20, ipv4 + b"\x4f"),
               frame(1, mac(2), 60, ipv6 + b"\x60"), BROADCAST * 3]
    refused = [b"\x01", bytes(13), frame(1, mac(2), 1515), frame(1, mac(2), 1519, tag),
               frame(1, mac(2), 70000)]
    run = orrery.run(star("1s", LAN, a=player(*[(0, data) for data in refused + carried]),
                          b=player()))
    assert [data for _, data in received(run, "b")] == carried
    assert accounts(run)["dropped_by"] == {"runt": 2, "oversized": 3}


@pytest.mark.parametrize("loss", [0, 0.25, 1])
def test_loss_is_binomial(orrery, loss):
    run = orrery.run(star("1s", {**LAN, "loss": loss}, a=stream(4000, 100 * US), b=player()))
    lost = accounts(run).get("dropped_by", {}).get("loss", 0)
    assert abs(lost - 4000 * loss) <= 4 * math.sqrt(4000 * loss * (1 - loss))
    assert len(received(run, "b")) == 4000 - lost


def test_chance_follows_the_seed_and_not_the_other_ports(orrery):
    lan = {**LAN, "jitter": "100us", "loss": 0.1}
    hosts = {"a": stream(1000, MS), "c": player()}
    first = orrery.run(star("1s", lan, **hosts))
    delays = [time_ns % MS - 200 * US - 60 * BYTE_NS for time_ns, _ in received(first, "c")]
    assert 0 <= min(delays) < 2 * US and 98 * US < max(delays) <= 100 * US
    assert sum(delays) / len(delays) == pytest.approx(50 * US, rel=0.08)

    assert orrery.run({**star("1s", lan, **hosts), "transport": "zmq"}).digest == first.digest
    assert orrery.run(star("1s", lan, **hosts), "--seed", "77").digest != first.digest
    wider = orrery.run(star("1s", lan, b=player(), **hosts))
    assert received(wider, "c") == received(first, "c")
    assert received(wider, "b") != received(wider, "c")


def test_made_up_sources_fill_neither_the_table_nor_the_summary(orrery):
    spoofed = [(MS + n * 10 * US, frame(100 + n, mac(2))) for n in range(3000)]
    run = orrery.run(star("1s", {**LAN, "addresses": 100},
                          a=player(*spoofed), b=player((0, frame(2, BROADCAST))), c=player()))
    lan = accounts(run)
    assert lan["frames"] == {"received": 3001, "flooded": 1, "unlearned": 3001 - 100}
    assert len(lan["flows"]) == 1024 + 1
    assert lan["flows"]["other"]["delivered"] == 3001 - 1024


def test_a_broadcast_circles_a_loop_of_switches_until_the_run_ends(orrery):
    scenario = star("10ms", LAN, a=player((0, frame(1, BROADCAST))))
    scenario["federates"].update(x={"bridge": "network", **LAN}, y={"bridge": "network", **LAN})
    scenario["links"] += ["lan <-> x", "x <-> y", "y <-> lan"]
    run = orrery.run(scenario)
    laps = 10 * MS // (200 * US + 60 * BYTE_NS) // 3 - 1
    assert len(received(run, "a")) == 2 * laps  # one copy goes round each way
    accounts(run)


@pytest.mark.parametrize("setting, complaint", [
    ("loss: 1.5", "loss"), ("queue: 0", "queue"), ("rate: 0bps", "above zero"),
    ("latency: -1ms", "-1ms"), ("mtu: 70000", "mtu"), ("jiter: 1ms", "did you mean 'jitter'")])
def test_a_bad_setting_is_refused_at_its_line(orrery, setting, complaint):
    run = orrery.check(f"""
        name: bad
        until: 1s
        federates:
          lan: {{bridge: network, {setting}}}
        """, status=2)
    assert "scenario.yaml:4:" in run.stderr and complaint in run.stderr
