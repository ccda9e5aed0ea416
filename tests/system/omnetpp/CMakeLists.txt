orrery_test_program(omnetpp-replay SOURCES replay.c LIBRARIES orrery-omnetpp-coupling)

# The plug-in again, with a recorder between its C++ and its C.
if(TARGET orrery-omnetpp-modules)
  enable_language(CXX)
  add_library(omnetpp-recorder MODULE recorder.c)
  target_link_libraries(omnetpp-recorder PRIVATE orrery-omnetpp-modules)
  foreach(function coupling_start coupling_step coupling_deliver coupling_reach_host
                   transit_note_drop transit_end)
    target_link_options(omnetpp-recorder PRIVATE -Wl,--wrap=${function})
  endforeach()
  set_target_properties(omnetpp-recorder PROPERTIES PREFIX "" LINKER_LANGUAGE CXX
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endif()
