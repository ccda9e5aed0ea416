include(${PROJECT_SOURCE_DIR}/cmake/Firmware.cmake)

foreach(node monitor collector)
  orrery_firmware(lowpan-${node} OUTPUT ${node}.elf SOURCES ${node}.c HEADERS report.h
                  COPY_TO ${CMAKE_CURRENT_SOURCE_DIR}/build)
endforeach()
