# Two vibration monitors report to a collector over IPv6, 6LoWPAN and IEEE 802.15.4. Each fifth
# report is a waveform of 800 bytes, which takes eight radio frames. To see them put together again:
#   tshark -r RUN/capture.pcapng -Y 'frame.interface_name == "air.plant.air"' -w - | tshark -r -
name: lowpan
until: 12s
seed: 1

federates:
  # A MAC address of this form gives the short address 0x0001, and the IPv6 one fe80::ff:fe00:1.
  collector:
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: build/collector.elf
    nics: [{mac: "02:00:00:00:00:01"}]
  pump:
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: build/monitor.elf
    nics: [{mac: "02:00:00:00:00:02"}]
  fan:
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: build/monitor.elf
    nics: [{mac: "02:00:00:00:00:03"}]

  collector_radio: {bridge: translate, to: ieee802154}
  pump_radio: {bridge: translate, to: ieee802154}
  fan_radio: {bridge: translate, to: ieee802154}

  air:
    bridge: ns3
    networks:
      plant: {type: 802.15.4}
    nodes:
      collector: {address: 0x0001, position: [0, 0]}
      pump: {address: 0x0002, position: [30, 0]}
      fan: {address: 0x0003, position: [0, 45]}

links:
  - collector.eth0 <-> collector_radio.eth0
  - pump.eth0 <-> pump_radio.eth0
  - fan.eth0 <-> fan_radio.eth0
  - collector_radio.link <-> air.collector
  - pump_radio.link <-> air.pump
  - fan_radio.link <-> air.fan

record: [air.pump.power]

expect:
  - {console: collector, to: 12s, contains: "node 2, report 10: 800 bytes, intact"}
  - {console: collector, to: 12s, contains: "node 3, report 10: 800 bytes, intact"}
  - {console: collector, lacks: damaged}
  - {console: pump, lacks: lost}
  - {console: fan, lacks: lost}
