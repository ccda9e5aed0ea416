# The tests pack this binary into FMUs of their own.
add_library(tape MODULE tape.c)
target_include_directories(tape PRIVATE ${PROJECT_SOURCE_DIR}/bridges/fmi)
target_link_libraries(tape PRIVATE PkgConfig::GLIB ${CMAKE_DL_LIBS})
set_target_properties(tape PROPERTIES PREFIX ""
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
