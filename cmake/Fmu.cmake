# Packs a model written in C as an FMI 2.0 co-simulation FMU.
include_guard(GLOBAL)

# orrery_fmu(NAME SOURCES ... DESCRIPTION model.xml OUTPUT path.fmu)
#
# Adds the target NAME-fmu. NAME is the description's modelIdentifier. The sources define MODEL of
# examples/fmu/model.h.
function(orrery_fmu name)
  cmake_parse_arguments(ARG "" "DESCRIPTION;OUTPUT" "SOURCES" ${ARGN})
  set(contents ${CMAKE_CURRENT_BINARY_DIR}/${name}-contents)
  set(archive ${CMAKE_CURRENT_BINARY_DIR}/${name}.fmu)
  set(binary ${name}-fmu-binary)
  get_filename_component(description ${ARG_DESCRIPTION} ABSOLUTE)
  get_filename_component(output_folder ${ARG_OUTPUT} DIRECTORY)
  math(EXPR bits "8 * ${CMAKE_SIZEOF_VOID_P}")

  add_library(${binary} MODULE ${ARG_SOURCES} ${PROJECT_SOURCE_DIR}/examples/fmu/exports.c)
  target_include_directories(${binary} PRIVATE ${PROJECT_SOURCE_DIR}/examples/fmu
                                               ${PROJECT_SOURCE_DIR}/bridges/fmi)
  # The standard dictates the parameters, and any importer must be able to load the result.
  target_compile_options(${binary} PRIVATE -Wno-unused-parameter -fno-sanitize=all)
  target_link_options(${binary} PRIVATE -fno-sanitize=all)
  target_link_libraries(${binary} PRIVATE m)
  set_target_properties(${binary} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${contents}/binaries/linux${bits})

  add_custom_command(
    OUTPUT ${archive}
    COMMAND ${CMAKE_COMMAND} -E copy ${description} modelDescription.xml
    COMMAND ${CMAKE_COMMAND} -E tar cf ${archive} --format=zip modelDescription.xml binaries
    WORKING_DIRECTORY ${contents}
    DEPENDS ${binary} ${description}
    VERBATIM)
  add_custom_target(${name}-fmu ALL
    COMMAND ${CMAKE_COMMAND} -E make_directory ${output_folder}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${archive} ${ARG_OUTPUT}
    DEPENDS ${archive}
    VERBATIM)
endfunction()
