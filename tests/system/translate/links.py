"""Packets built by hand, and scenarios that play them into translators."""
import base64
import ipaddress
import struct

MS = 10**6
LATENCY_NS = 10_000
MAC_A, MAC_B = bytes.fromhex("52540000000a"), bytes.fromhex("52540000000b")


def address(text):
    return ipaddress.ip_address(text).packed


def checksum(data):
    data += b"\0" * (len(data) % 2)
    return (0xffff - int.from_bytes(data, "big") % 0xffff).to_bytes(2, "big")


def ipv6(source, destination, protocol, message, checksum_at, first_word=0, hop_limit=64):
    """A packet whose message gets its checksum at this offset."""
    ends = address(source) + address(destination)
    total = checksum(ends + struct.pack("!HH", protocol, len(message)) + message)
    return (struct.pack("!IHBB", 6 << 28 | first_word, len(message), protocol, hop_limit) + ends
            + message[:checksum_at] + total + message[checksum_at + 2:])


def udp6(source, destination, payload, ports=(40000, 40001), **fields):
    message = struct.pack("!HHHH", *ports, 8 + len(payload), 0) + payload
    return ipv6(source, destination, 17, message, 6, **fields)


def ethernet(packet, source=MAC_A, destination=MAC_B):
    return destination + source + b"\x86\xdd" + packet


def player(orrery, name, link_type, frames=()):
    """A federate that sends the frames a millisecond apart, from 1 ms on."""
    path = orrery.folder / f"{name}.txt"
    path.write_text("".join(f"{number * MS} {base64.b64encode(frame).decode()}\n"
                            for number, frame in enumerate(frames, 1)))
    return {"bridge": "link-player", "type": link_type, "file": path}


def received(run, name):
    """What a player received, as (time_ns, bytes)."""
    lines = (line.split(" ") for line in run.log(name).splitlines())
    return [(int(time_ns), base64.b64decode(data)) for time_ns, data in lines]


def one_translator(orrery, to, from_guest=(), from_link=(), **settings):
    return {"name": "one", "until": "10s",
            "federates": {"guest": player(orrery, "guest", "ethernet", from_guest),
                          "card": {"bridge": "translate", "to": to, **settings},
                          "peer": player(orrery, "peer", to, from_link)},
            "links": ["guest.end <-> card.eth0", "card.link <-> peer.end"]}


def back_to_back(a, b, to, until="10s", port="end", **settings):
    """The federates a and b, each behind a translator."""
    card = {"bridge": "translate", "to": to, **settings}
    return {"name": "pair", "until": until,
            "federates": {"a": a, "near": card, "far": card, "b": b},
            "links": [f"a.{port} <-> near.eth0", "near.link <-> far.link",
                      f"far.eth0 <-> b.{port}"]}


def fields(run, port, names, where="frame", options=()):
    """The fields that tshark finds in each frame sent on the port."""
    lines = run.tshark(*options, "-Y", f'frame.interface_name == "{port}" && ({where})', "-Tfields",
                       *(f"-e{name}" for name in names.split()))
    return [tuple(line.split("\t")) for line in lines]


def drops(run, name, side):
    dropped = run.summary["federates"][name][side]["dropped"]
    return {cause: count for cause, count in dropped.items() if count}
