# A thousand modelled meters report to ten Cortex-M3 gateways (10.0.0.1 to 10.0.0.10), which
# acknowledge each reading and upload their totals to a modelled cloud service.
#
# A gateway has a hundred meters and room for 32 in its ARP cache, so it must ask for a meter's
# address before each receipt. That shows in the round trip: four passes of the switch, not two.
name: city
until: 20s
seed: 1

federates:
  meters:
    bridge: devices
    count: 1000
    address: 10.0.1.1/16
    send: {to: 10.0.0.1-10.0.0.10, port: 9000, every: 5s, start: 100ms}
  cloud:
    bridge: devices
    address: 10.0.0.100/16
    respond:
      port: 9001
      delay: {distribution: lognormal, mean: 30ms, deviation: 10ms}
  lan: {bridge: network, latency: 200us, rate: 100Mbps}

  gateway1: &gateway
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: build/gateway.elf
    nics: [{mac: "02:00:00:00:00:01"}]
  gateway2: {<<: *gateway, nics: [{mac: "02:00:00:00:00:02"}]}
  gateway3: {<<: *gateway, nics: [{mac: "02:00:00:00:00:03"}]}
  gateway4: {<<: *gateway, nics: [{mac: "02:00:00:00:00:04"}]}
  gateway5: {<<: *gateway, nics: [{mac: "02:00:00:00:00:05"}]}
  gateway6: {<<: *gateway, nics: [{mac: "02:00:00:00:00:06"}]}
  gateway7: {<<: *gateway, nics: [{mac: "02:00:00:00:00:07"}]}
  gateway8: {<<: *gateway, nics: [{mac: "02:00:00:00:00:08"}]}
  gateway9: {<<: *gateway, nics: [{mac: "02:00:00:00:00:09"}]}
  gateway10: {<<: *gateway, nics: [{mac: "02:00:00:00:00:0a"}]}

links:
  - meters.eth0 <-> lan
  - cloud.eth0 <-> lan
  - gateway1.eth0 <-> lan
  - gateway2.eth0 <-> lan
  - gateway3.eth0 <-> lan
  - gateway4.eth0 <-> lan
  - gateway5.eth0 <-> lan
  - gateway6.eth0 <-> lan
  - gateway7.eth0 <-> lan
  - gateway8.eth0 <-> lan
  - gateway9.eth0 <-> lan
  - gateway10.eth0 <-> lan

record: [meters.answered, meters.round_trip, cloud.replied]

expect:
  - {signal: meters.answered, at: 20s, equals: 3980}
  - {signal: meters.round_trip, from: 1s, to: 20s, max: 0.001}
  - {signal: cloud.replied, at: 20s, equals: 40}
  - {console: gateway1, to: 20s, contains: "district 1: the cloud has 319 readings"}
  - {console: gateway10, to: 20s, contains: "district 10: the cloud has 318 readings"}
