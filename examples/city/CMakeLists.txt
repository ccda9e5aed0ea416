include(${PROJECT_SOURCE_DIR}/cmake/Firmware.cmake)

orrery_firmware(city-gateway OUTPUT gateway.elf SOURCES gateway.c
                COPY_TO ${CMAKE_CURRENT_SOURCE_DIR}/build)
