# The greenhouse's firmware, unchanged, over LTE. The sensor node is a handset inside the glasshouse,
# 800 m from the mast. The controller is at the gateway of the operator's core network.
name: cellular
until: 30s
seed: 1

federates:
  sensor:
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: ../greenhouse/build/sensor.elf
    sensors:
      temperature: {address: 0x40030000, type: int32, scale: 0.001, unit: degC}
  controller:
    bridge: qemu
    arch: arm
    machine: mps2-an385
    kernel: ../greenhouse/build/controller.elf
    actuators:
      heater: {address: 0x40030000, type: uint32, scale: 0.001}
  air:
    bridge: ns3
    networks:
      operator: {type: lte, base_stations: [mast], gateway: controller}
    nodes:
      mast: {position: [0, 0, 30]}
      sensor: {address: 10.0.0.2, position: [800, 0, 1]}
      controller: {}
    buildings:
      - {from: [795, -5, 0], to: [805, 5, 3], walls: windows}
  weather: {bridge: csv, file: ../greenhouse/weather.csv}
  room: {bridge: fmi, fmu: ../greenhouse/build/room.fmu, step: 100ms, parameters: {volume: 20}}

links:
  - sensor.eth0 <-> air
  - controller.eth0 <-> air
  - weather.outside -> room.outside
  - room.temperature -> sensor.temperature
  - controller.heater -> room.heater

record: [room.temperature, controller.heater, air.sensor.power]

expect:
  - {signal: room.temperature, from: 15s, min: 20.5, max: 21.5}
  - {console: controller, to: 5s, contains: receiving readings}
  - {console: controller, lacks: no readings}
