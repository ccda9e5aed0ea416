# Bare-metal firmware for QEMU's mps2-an385 board, on the support code in examples/firmware.
include_guard(GLOBAL)

find_program(ORRERY_ARM_GCC arm-none-eabi-gcc)
if(NOT ORRERY_ARM_GCC)
  message(STATUS "Leaving out the firmware: arm-none-eabi-gcc was not found")
endif()

# orrery_firmware(TARGET OUTPUT file.elf SOURCES ... [HEADERS ...] [DEFINES ...] [COPY_TO folder])
#
# A relative OUTPUT is in the current binary folder. Sources include "firmware/board.h" and so on.
# Does nothing without the cross compiler.
function(orrery_firmware target)
  cmake_parse_arguments(ARG "" "OUTPUT;COPY_TO" "SOURCES;HEADERS;DEFINES" ${ARGN})
  if(NOT ORRERY_ARM_GCC)
    return()
  endif()
  set(support ${PROJECT_SOURCE_DIR}/examples/firmware)
  file(GLOB support_sources CONFIGURE_DEPENDS ${support}/*.c)
  file(GLOB support_headers CONFIGURE_DEPENDS ${support}/*.h)
  get_filename_component(elf ${ARG_OUTPUT} ABSOLUTE BASE_DIR ${CMAKE_CURRENT_BINARY_DIR})
  get_filename_component(folder ${elf} DIRECTORY)
  list(TRANSFORM ARG_DEFINES PREPEND -D)

  add_custom_command(
    OUTPUT ${elf}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}
    COMMAND ${ORRERY_ARM_GCC} -mcpu=cortex-m3 -mthumb -std=c11 -O2 -g -Wall -Wextra -Wshadow
            $<$<BOOL:${ORRERY_WERROR}>:-Werror> -ffunction-sections -Wl,--gc-sections
            -nostartfiles --specs=nano.specs --specs=nosys.specs -T ${support}/mps2-an385.ld
            -I ${PROJECT_SOURCE_DIR}/examples ${ARG_DEFINES} ${ARG_SOURCES} ${support_sources}
            -o ${elf}
    DEPENDS ${ARG_SOURCES} ${ARG_HEADERS} ${support_sources} ${support_headers}
            ${support}/mps2-an385.ld
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Building firmware ${target}"
    COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(${target} ALL DEPENDS ${elf})
  if(ARG_COPY_TO)
    add_custom_command(
      TARGET ${target} POST_BUILD
      COMMAND ${CMAKE_COMMAND} -E make_directory ${ARG_COPY_TO}
      COMMAND ${CMAKE_COMMAND} -E copy_if_different ${elf} ${ARG_COPY_TO}
      VERBATIM)
  endif()
endfunction()
