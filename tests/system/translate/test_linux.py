"""Linux, whose ARP and neighbour discovery are independent of ours, pings through translators."""
import subprocess

import pytest

from qemu.test_linux import IMAGES, initrd  # noqa: F401 (a fixture)
from translate.links import back_to_back, drops, fields

INIT = """#!/bin/sh
insmod e1000.ko
ip link set eth0 up
ip link set eth1 up
ip address add 10.0.$node.2/24 dev eth0
ip route add default via 10.0.$node.1
ip address add fd00::$node/64 dev eth0
ip address add fd01::$node/64 dev eth1
sleep 5
if [ $node = 1 ]; then
    for peer in 10.0.2.2 fd00::2 fd01::2; do ping -c 1 -s 1200 $peer; done
fi
sleep 100
"""


@pytest.mark.skipif(not IMAGES.exists(), reason="debian-installer-12-netboot-arm64 is missing")
@pytest.mark.long
def test_linux_pings_over_bare_ip_and_6lowpan(orrery, initrd):  # noqa: F811
    (orrery.folder / "init").write_text(INIT)
    (orrery.folder / "init").chmod(0o755)
    overlay = subprocess.run(["cpio", "-o", "--quiet", "-H", "newc"], input=b"init\n", check=True,
                             cwd=orrery.folder, stdout=subprocess.PIPE).stdout
    (orrery.folder / "initrd.cpio").write_bytes(initrd.read_bytes() + overlay)
    a, b = ({"bridge": "qemu", "arch": "aarch64", "machine": "virt", "memory": "256MiB",
             "kernel": IMAGES / "linux", "initrd": "initrd.cpio", "nics": [{}, {}],
             "append": f"console=ttyAMA0 quiet cryptomgr.notests node={node}"} for node in (1, 2))
    plan = back_to_back(a, b, "ip", until="8s", port="eth0", latency="1ms")
    for name in "ab":
        plan["federates"][f"radio_{name}"] = {"bridge": "translate", "to": "ieee802154",
                                              "latency": "1ms"}
        plan["links"].append(f"{name}.eth1 <-> radio_{name}.eth0")
    plan["links"].append("radio_a.link <-> radio_b.link")

    run = orrery.run(plan)
    assert run.console("a").count("1 packets transmitted, 1 packets received") == 3
    assert "duplicate address" not in run.console("a") + run.console("b")
    assert run.summary["federates"]["near"]["answered"] >= 2
    assert drops(run, "radio_b", "link") == drops(run, "far", "link") == {}
    assert fields(run, "radio_b.link", "6lowpan.reassembled.length icmpv6.checksum.status",
                  "icmpv6.type == 129") == [("1248", "1")]
