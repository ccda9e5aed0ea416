# A libFuzzer program for each translator, in build/tests/bin, and a short seeded run of each.
# Clang builds them, with the kits that they test, whichever compiler builds the rest.
find_program(ORRERY_CLANG clang)
if(ORRERY_CLANG)
  execute_process(COMMAND ${ORRERY_CLANG} --print-runtime-dir OUTPUT_VARIABLE runtimes
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(GLOB libfuzzer ${runtimes}/libclang_rt.fuzzer*.a)
endif()
if(NOT libfuzzer)
  message(STATUS "Leaving out the fuzzers: clang or its libFuzzer was not found")
  return()
endif()

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
list(TRANSFORM GLIB_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE glib_includes)

# Compiles a source for fuzzing, and appends the object to the list with this name.
function(fuzz_object source list)
  get_filename_component(name ${source} NAME_WE)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/${name}.o)
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${ORRERY_CLANG} -std=c11 -D_GNU_SOURCE -O1 -g ${sanitizers} ${glib_includes}
            -I${PROJECT_SOURCE_DIR}/lib -I${PROJECT_SOURCE_DIR}/lib/include
            -MD -MF ${object}.d -c ${source} -o ${object}
    DEPENDS ${source}
    DEPFILE ${object}.d
    COMMENT "Building ${name}.o for fuzzing"
    VERBATIM)
  set(${list} ${${list}} ${object} PARENT_SCOPE)
endfunction()

set(kit ${PROJECT_SOURCE_DIR}/lib/kit)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${kit}/translate/*.c)
list(REMOVE_ITEM sources ${kit}/translate/report.c) # needs a federation
foreach(name address checksum ethernet ip transport)
  list(APPEND sources ${kit}/frames/${name}.c)
endforeach()
foreach(source ${sources} ${CMAKE_CURRENT_SOURCE_DIR}/script.c)
  fuzz_object(${source} shared_objects)
endforeach()

foreach(codec ip lowpan slip wifi)
  set(objects ${shared_objects})
  fuzz_object(${CMAKE_CURRENT_SOURCE_DIR}/fuzz_${codec}.c objects)
  set(program ${PROJECT_BINARY_DIR}/tests/bin/fuzz-${codec})
  add_custom_command(
    OUTPUT ${program}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/tests/bin
    COMMAND ${ORRERY_CLANG} ${sanitizers} ${objects} ${GLIB_LINK_LIBRARIES} -o ${program}
    DEPENDS ${objects}
    COMMENT "Linking fuzz-${codec}"
    VERBATIM)
  list(APPEND programs ${program})
  add_test(NAME fuzz-${codec} COMMAND ${program} -seed=1 -runs=30000 -max_len=600 -len_control=0)
endforeach()
add_custom_target(fuzzers ALL DEPENDS ${programs})

# Never built: it puts these sources in the compilation database, for clang-tidy.
file(GLOB own_sources CONFIGURE_DEPENDS *.c)
add_library(fuzz-sources OBJECT EXCLUDE_FROM_ALL ${own_sources})
target_link_libraries(fuzz-sources PRIVATE orrery-kit-translate)
