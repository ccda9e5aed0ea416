from network.hosts import star


def test_tshark_accepts_each_protocol_over_both_versions_of_ip(orrery):
    run = orrery.run(star(
        "1s", {},
        old={"bridge": "frame-samples", "from": "10.0.0.1", "to": "10.0.0.2"},
        new={"bridge": "frame-samples", "from": "fd00::1", "to": "fd00::2",
             "mac": "02-00-00-00-00-AA"}))
    assert run.bad_frames() == []
    good = " || ".join(f"{name}.checksum.status == 1" for name in ("udp", "tcp", "icmp", "icmpv6"))
    rows = run.tshark("-Y", good, "-Tfields", "-eeth.src", "-eip.proto", "-eipv6.nxt")
    assert {tuple(row.split()) for row in rows} == {
        *(("02:00:00:00:00:00", protocol) for protocol in ("17", "6", "1")),
        *(("02:00:00:00:00:aa", protocol) for protocol in ("17", "6", "58"))}
    assert set(run.summary["federates"]["lan"]["flows"]) == {
        *(f"10.0.0.1 > 10.0.0.2 {protocol}" for protocol in ("udp", "tcp", "icmp")),
        *(f"fd00::1 > fd00::2 {protocol}" for protocol in ("udp", "tcp", "icmpv6"))}


def test_a_bad_mac_address_is_refused(orrery):
    host = {"bridge": "frame-samples", "from": "10.0.0.1", "to": "10.0.0.2", "mac": "02:00"}
    assert "'02:00' is not a MAC address" in orrery.check(star("1s", {}, a=host), status=2).stderr
