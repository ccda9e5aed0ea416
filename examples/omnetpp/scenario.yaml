# The greenhouse, with the same firmware, on a network that OMNeT++ and INET simulate: two switches,
# and a camera whose traffic delays the readings. docs/bridges/omnetpp.md says what to install.
#
# Let the camera overload the network, and readings are lost:
#   orrery run examples/omnetpp/scenario.yaml --set federates.lan.config=Congested
name: omnetpp
until: 60s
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
  lan: {bridge: omnetpp, ini: omnetpp.ini}
  weather: {bridge: csv, file: ../greenhouse/weather.csv}
  room: {bridge: fmi, fmu: ../greenhouse/build/room.fmu, step: 100ms, parameters: {volume: 20}}

links:
  - sensor.eth0 <-> lan
  - controller.eth0 <-> lan
  - weather.outside -> room.outside
  - room.temperature -> sensor.temperature
  - controller.heater -> room.heater

record: [room.temperature, controller.heater]

expect:
  - {signal: room.temperature, from: 15s, to: 60s, min: 20.5, max: 21.5}
  - {console: controller, to: 5s, contains: receiving readings}
  - {console: controller, lacks: no readings}
