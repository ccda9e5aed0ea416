"""Each mistake is a scenario error at its place, found by `check`."""
import pytest

SCENARIO = """\
until: 1s
federates:
  air:
    bridge: ns3
    networks: {networks}
    nodes: {nodes}
    {more}
"""
NETWORKS, NODES, MORE = 5, 6, 7  # lines


def attribute(entry):
    return {"more": f"attributes: {{WifiPhy::RxGain: 1, {entry}, WifiPhy::TxGain: 1}}"}


@pytest.mark.parametrize("parts, line, words", [
    (attribute("WifiPhy::TxPowerStrat: 1"), MORE, "did you mean 'WifiPhy::TxPowerStart'"),
    (attribute("WifyPhy::TxPowerStart: 1"), MORE, "did you mean 'WifiPhy::TxPowerStart'"),
    (attribute("TxPowerStart: 1"), MORE, "WifiPhy::TxPowerStart"),
    (attribute("WifiPhy::TxPowerStart: 10dBm"), MORE, "refuses '10dBm' for WifiPhy::TxPowerStart"),
    (attribute("WifiPhy::Antennas: 900"), MORE, "it takes uint8_t 1:8"),
    (attribute("WifiMacQueue::MaxDelay: soon"), MORE, "refuses 'soon'"),
    (attribute("WifiPhy::Frequency: 2412"), MORE, "does not let WifiPhy::Frequency be set"),
    (attribute("CsmaNetDevice::EncapsulationMode: Dixx"), MORE, "did you mean 'Dix'"),
    (attribute("ConstantRateWifiManager::DataMode: Fast"), MORE, "refuses 'Fast'"),
    ({"more": "propagation: LogDistanse"}, MORE, "did you mean 'LogDistance'"),
    ({"more": "traffic: [{from: a, to: b, rate: 1Mbps}]"}, MORE, "has an 'address' and no link"),
    ({"more": "traffic: [{from: a, to: 10.1.0.1, rate: 1Mbps}]",
      "nodes": "{a: {address: 10.0.0.1}}"}, MORE, "'a' has no route to '10.1.0.1'"),
    ({"more": "buildings: [{from: [0, 0], to: [1, 1]}]"}, MORE, "must differ in x, y and z"),
    ({"networks": "{n: {type: wifi, channel: 99}}"}, NETWORKS, "refuses '99' for channel"),
    ({"networks": "{n: {type: wifi, access_point: aa}}"}, NETWORKS, "unknown node 'aa'"),
    ({"networks": "{n: {type: wifi, delay: 1ms}}"}, NETWORKS, "unknown key 'delay'"),
    ({"networks": "{n: {type: point-to-point}}", "nodes": "{a: {}}"}, NETWORKS, "joins 2 nodes"),
    ({"networks": "{n: {type: lte, base_stations: a}}"}, NODES, "needs the 'address'"),
    ({"nodes": "{a: {network: m}}"}, NODES, "unknown network 'm'"),
    ({"nodes": "{a: {position: [1]}}"}, NODES, "[x, y] or [x, y, z]"),
    ({"nodes": "{a: {address: 10.0.0.1}, b: {address: 10.0.0.1}}"}, NODES, "10.0.0.1 too"),
    ({"nodes": "{a: {role: router, interfaces: [{}]}}"}, NODES, "needs an IPv4 'address'"),
    ({"nodes": "{a: {waypoints: [{at: 1s, position: [0, 0]}, {at: 1s, position: [1, 0]}]}}"},
     NODES, "later than the one before"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_mistake_is_named(orrery, parts, line, words):
    usual = {"networks": "{n: {type: wifi}}", "nodes": "{a: {}, b: {}}", "more": ""}
    complaint = orrery.check(SCENARIO.format(**{**usual, **parts}), status=2).stderr
    assert f"scenario.yaml:{line}:" in complaint and words in complaint
