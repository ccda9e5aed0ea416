"""tshark's 6LoWPAN, which is independent of ours, judges what we write and what we read."""
import itertools
import random

from translate.links import (MAC_A, MAC_B, address, back_to_back, drops, ethernet, fields, ipv6,
                             one_translator, player, received, udp6)

CONTEXTS = ["fd00::/64", "2001:db8:8000::/33", "2001:db8:1:2:3:4::/100"]
OPTIONS = [*(f"-o6lowpan.context{number}:{prefix}" for number, prefix in enumerate(CONTEXTS)),
           "-dwpan.panid==0,6lowpan"]
HEADERS = ("ipv6.tclass ipv6.flow ipv6.plen ipv6.nxt ipv6.hlim ipv6.src ipv6.dst udp.srcport "
           "udp.dstport udp.length udp.payload")
EXTENSIONS = ("ipv6.hopopts.nxt ipv6.hopopts.len ipv6.dstopts.nxt ipv6.dstopts.len ipv6.opt.type "
              "ipv6.routing.nxt ipv6.routing.len ipv6.fraghdr.nxt ipv6.fraghdr.ident")
ADDRESSES = ["fe80::5054:ff:fe00:a", "fe80::5054:ff:fe00:b", "fe80::ff:fe00:1", "fe80::1:2:3:4",
             "fd00::5054:ff:fe00:a", "fd00::5054:ff:fe00:b", "fd00::ff:fe00:2", "fd00::1",
             "2001:db8:8000::5", "2001:db8:1:2:3:4:e00:7", "2001:db9::1"]
GROUPS = ["ff02::1", "ff05::1:3", "ff02::1:ff00:b", "ff3e:40:fd00::1234", "ff02:1::1"]
PORTS = [0xf0b1, 0xf0be, 0xf012, 40000]

# Bytes that each form of IPHC carries inline (RFC 6282, section 3.1.1).
CLASS_SIZES = [4, 3, 1, 0]
ADDRESS_SIZES = [16, 8, 2, 0, 0, 8, 2, 0, 16, 6, 4, 1, 6]
PORT_SIZES = [4, 3, 3, 1]
MAC_HEADERS = [bytes.fromhex(text) for text in (
    "4188 01 0000 0200 0100",
    "41dc 02 0000 0807060504030201 1817161514131211",
    "01c8 03 0000 0200 0000 1817161514131211",  # both PAN identifiers
    "41ec 04 0807060504030201 1817161514131211",  # of 2015, with none
    "41a9 0000 0200 0100",  # of 2015, with no sequence number
)]


def test_tshark_expands_and_reassembles_what_we_send(orrery):
    draw = random.Random(1)
    frames = []
    for _ in range(300):
        packet = udp6(draw.choice([*ADDRESSES, "::"]), draw.choice(ADDRESSES + GROUPS),
                      draw.randbytes(draw.randrange(1, draw.choice([100, 1452]))),
                      draw.choices(PORTS, k=2), hop_limit=draw.choice([1, 2, 64, 255]),
                      first_word=draw.choice([0, 1, 0xb8, 0xff]) << 20 | draw.choice([0, 0xabcde]))
        frames.append(ethernet(packet, draw.choice([MAC_A, bytes([2, 0, 0, 0, 0, 1])]),
                               draw.choice([MAC_B, bytes([2, 0, 0, 0, 0, 2]), b"\xff" * 6])))
    run = orrery.run(one_translator(orrery, "ieee802154", frames, contexts=CONTEXTS))
    names = f"{HEADERS} udp.checksum.status"
    expanded = fields(run, "card.link", names, "udp", OPTIONS)
    assert expanded == fields(run, "guest.end", names)
    assert [row[-1] for row in expanded] == ["1"] * len(frames)
    assert len(received(run, "peer")) > 3 * len(frames)
    assert max(len(frame) for _, frame in received(run, "peer")) == 125


def iphc(draw, source, destination, following):
    """A header with these forms of address, and then the compressed `following` or plain UDP."""
    classes, hops, has_contexts = draw.randrange(4), draw.randrange(4), draw.randrange(2)
    return (bytes([0x60 | classes << 3 | bool(following) << 2 | hops,
                   has_contexts << 7 | source << 4 | destination])
            + bytes([draw.randrange(3) << 4 | draw.randrange(3)] * has_contexts)
            + draw.randbytes(CLASS_SIZES[classes]) + (b"" if following else b"\x11")
            + draw.randbytes((hops == 0) + ADDRESS_SIZES[source] + ADDRESS_SIZES[destination])
            + (following or bytes.fromhex("9c40 9c41 000d 1234")))


def compressed_udp(draw, has_checksum):
    ports = draw.randrange(4)
    return (bytes([0xf0 | (not has_checksum) << 2 | ports])
            + bytes(draw.randrange(0xc0, 0xf0) for _ in range(PORT_SIZES[ports]))
            + draw.randbytes(2 * has_checksum))


def hc1(draw, bits, udp_bits):
    """RFC 4944, section 10. The next header is always UDP."""
    fixed = draw.randbytes(1 + 8 * (4 - bin(bits >> 4).count("1")))
    packed = "" if bits & 8 else f"{draw.getrandbits(28):028b}"
    packed += "1010" if udp_bits & 0x80 else f"{40000:016b}"
    packed += "0101" if udp_bits & 0x40 else f"{40001:016b}"
    packed += ("" if udp_bits & 0x20 else f"{13:016b}") + f"{0x1234:016b}"
    packed += "0" * (-len(packed) % 8)
    return bytes([0x42, bits | 3, udp_bits]) + fixed + int(packed, 2).to_bytes(len(packed) // 8)


def assert_read_as_tshark_does(orrery, frames):
    run = orrery.run(one_translator(orrery, "ieee802154", from_link=frames, contexts=CONTEXTS))
    assert drops(run, "card", "link") == {}
    names = f"{HEADERS} {EXTENSIONS}"
    ours = fields(run, "card.eth0", names)
    assert ours == fields(run, "peer.end", names, options=OPTIONS)
    assert [row[10] for row in ours] == [b"hello".hex()] * len(frames)
    return run


def test_we_read_every_form_of_iphc_as_tshark_does(orrery):
    draw = random.Random(2)
    forms = itertools.product(range(8), set(range(13)) - {4}, MAC_HEADERS, [False, True])
    assert_read_as_tshark_does(orrery, [
        mac + iphc(draw, source, destination, compressed_udp(draw, True) if udp else b"") + b"hello"
        for source, destination, mac, udp in forms])


def test_we_read_extensions_tunnels_and_meshes_as_tshark_does(orrery):
    """And compute the UDP checksum that all of these leave out."""
    draw = random.Random(3)
    extensions = ["", "e1 06 1e0401020304", "e1 05 1e03010203", "e7 02 1e00", "e3 06 fd0000000000",
                  "e5 06 000012345678", "e1 04 1e020102 e7 00", "ee 7e33", "e1 02 1e00 ee 7e77"]
    meshes = ["", "b5 0007 0008", "85 0102030405060708 1112131415161718", "bf 20 0007 ffff 50 09"]
    frames = [MAC_HEADERS[0] + bytes.fromhex(mesh)
              + iphc(draw, 3, 3, bytes.fromhex(extension) + compressed_udp(draw, False)) + b"hello"
              for extension, mesh in itertools.product(extensions, meshes)]
    run = assert_read_as_tshark_does(orrery, frames)
    assert fields(run, "card.eth0", "udp.checksum.status") == [("1",)] * len(frames)


def test_we_read_hc1_and_plain_ipv6_as_tshark_does(orrery):
    draw = random.Random(4)
    forms = itertools.product(range(0, 256, 8), range(0, 256, 32))
    payloads = [hc1(draw, bits, udp_bits) + b"hello" for bits, udp_bits in forms]
    payloads.append(b"\x41" + udp6("fd00::1", "fd00::2", b"hello"))
    assert_read_as_tshark_does(orrery, [MAC_HEADERS[1] + payload for payload in payloads])


def test_neighbour_discovery_holds_radio_addresses_on_the_radio(orrery):
    message = b"\x87" + bytes(7) + address("fd00::b") + b"\x01\x01" + MAC_A
    frame = ethernet(ipv6("fd00::a", "ff02::1:ff00:b", 58, message, 2, hop_limit=255),
                     destination=bytes.fromhex("3333ff00000b"))
    run = orrery.run(back_to_back(player(orrery, "a", "ethernet", [frame]),
                                  player(orrery, "b", "ethernet"), "ieee802154"))
    radio_address = "52:54:00:ff:fe:00:00:0a"
    assert fields(run, "near.link", "wpan.src64 icmpv6.opt.linkaddr_eui64 wpan.dst16 "
                  "icmpv6.checksum.status") == [(radio_address, radio_address, "0xffff", "1")]
    assert [arrived for _, arrived in received(run, "b")] == [frame]
