pkg_check_modules(LIBZIP IMPORTED_TARGET libzip)
pkg_check_modules(LIBXML2 IMPORTED_TARGET libxml-2.0)
if(NOT LIBZIP_FOUND OR NOT LIBXML2_FOUND)
  message(STATUS "Leaving out the fmi bridge: it needs libzip-dev and libxml2-dev")
  return()
endif()

# What needs no federation.
add_library(orrery-fmu STATIC archive.c crash.c description.c description_xml.c fmi2_binary.c
                              fmi2_instance.c fmi2_log.c fmu.c)
target_include_directories(orrery-fmu PUBLIC .)
target_link_libraries(orrery-fmu PUBLIC orrery-base
                      PRIVATE PkgConfig::LIBZIP PkgConfig::LIBXML2 ${CMAKE_DL_LIBS})

orrery_program(orrery-bridge-fmi
  SOURCES main.c parameters.c ports.c simulation.c steps.c
  LIBRARIES orrery orrery-fmu)
