include(${PROJECT_SOURCE_DIR}/cmake/Firmware.cmake)

foreach(node sensor controller)
  orrery_firmware(greenhouse-${node} OUTPUT ${node}.elf SOURCES ${node}.c HEADERS reading.h
                  COPY_TO ${CMAKE_CURRENT_SOURCE_DIR}/build)
endforeach()

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/room/CMakeLists.txt)
  add_subdirectory(room)
endif()
