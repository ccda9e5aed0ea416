# The launcher checks the scenario and becomes opp_run, in which the plug-in runs the federate.
add_library(orrery-omnetpp-coupling STATIC
            coupling/binding.c coupling/complaint.c coupling/coupling.c coupling/disguise.c
            coupling/model.c coupling/stepper.c coupling/survey.c coupling/transit.c)
target_include_directories(orrery-omnetpp-coupling PUBLIC .)
target_link_libraries(orrery-omnetpp-coupling PUBLIC orrery-kit-flows)

orrery_program(orrery-bridge-omnetpp
  SOURCES launcher/command.c launcher/installation.c launcher/main.c launcher/trial.c
  LIBRARIES orrery-omnetpp-coupling orrery-kit-plugin)

# Sets the cache variable to the folder that has `proof`: the one that the environment variable of
# that name gives, or else the one whose bin folder is on PATH.
function(orrery_find_simulator variable proof)
  string(REPLACE ":" "/..;" above_path "$ENV{PATH}/..")
  find_path(${variable} ${proof} PATHS ENV ${variable} ${above_path} NO_DEFAULT_PATH)
endfunction()

orrery_find_simulator(ORRERY_OMNETPP include/omnetpp.h)
orrery_find_simulator(ORRERY_INET src/libINET.so)
if(NOT ORRERY_OMNETPP OR NOT ORRERY_INET)
  message(STATUS "The OMNeT++ plug-in is left out: "
                 "set ORRERY_OMNETPP and ORRERY_INET to the folders of OMNeT++ 6 and INET 4.5")
  return()
endif()

enable_language(CXX)
add_library(orrery-omnetpp-modules OBJECT plugin/port.cc plugin/process.cc plugin/scheduler.cc)
target_include_directories(orrery-omnetpp-modules SYSTEM PRIVATE
                           ${ORRERY_OMNETPP}/include ${ORRERY_INET}/src)
# As in the release builds of both, whose headers hold code that depends on it.
target_compile_definitions(orrery-omnetpp-modules PRIVATE NDEBUG)
target_link_libraries(orrery-omnetpp-modules PUBLIC orrery-omnetpp-coupling)

# It links to neither OMNeT++ nor INET, which opp_run has loaded before it.
set(folder ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/orrery/omnetpp)
add_library(orrery-omnetpp MODULE)
target_link_libraries(orrery-omnetpp PRIVATE orrery-omnetpp-modules)
set_target_properties(orrery-omnetpp PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${folder}
                      INSTALL_RPATH "$ORIGIN/../..")
add_dependencies(orrery-bridge-omnetpp orrery-omnetpp)

set(companions ned/Node.ned ned/package.ned ${ORRERY_OMNETPP}/Version)
foreach(file IN LISTS companions)
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${folder}/${name} COPYONLY)
endforeach()
install(TARGETS orrery-omnetpp LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/orrery/omnetpp)
install(FILES ${companions} DESTINATION ${CMAKE_INSTALL_LIBDIR}/orrery/omnetpp)
