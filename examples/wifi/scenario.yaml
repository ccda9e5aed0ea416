# The greenhouse's firmware, unchanged, over Wi-Fi. Someone carries the sensor node out of the access
# point's range and back. The controller turns the heater off while it hears nothing, then recovers.
name: wifi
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
  air:
    bridge: ns3
    networks:
      greenhouse: {type: wifi, standard: 802.11g, access_point: hub}
    nodes:
      hub: {position: [0, 0, 2]}
      controller: {position: [5, 0, 1]}
      sensor:
        position: [0, 10, 1]
        waypoints:
          - {at: 15s, position: [0, 10, 1]}
          - {at: 25s, position: [0, 90, 1]}
          - {at: 35s, position: [0, 10, 1]}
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
  - {signal: room.temperature, from: 15s, to: 20s, min: 20.5, max: 21.5}
  - {console: controller, from: 20s, to: 30s, contains: no readings}
  - {console: controller, from: 29s, to: 35s, contains: receiving readings}
  - {signal: room.temperature, from: 50s, min: 20.5, max: 21.5}
