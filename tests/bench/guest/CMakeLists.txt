include(${PROJECT_SOURCE_DIR}/cmake/Firmware.cmake)
orrery_firmware(bench-firmware-busy OUTPUT ${PROJECT_BINARY_DIR}/tests/firmware/busy.elf
                SOURCES busy.c)
