include(${PROJECT_SOURCE_DIR}/cmake/Firmware.cmake)

foreach(name endings mirror restless stopwatch)
  orrery_firmware(test-firmware-${name} OUTPUT ${PROJECT_BINARY_DIR}/tests/firmware/${name}.elf
                  SOURCES firmware/${name}.c HEADERS firmware/devices.h)
endforeach()

orrery_test_program(orrery-bridge-fence SOURCES fence.c LIBRARIES orrery PkgConfig::GLIB)
orrery_test_program(orrery-bridge-stimulus SOURCES stimulus.c LIBRARIES orrery PkgConfig::GLIB)
