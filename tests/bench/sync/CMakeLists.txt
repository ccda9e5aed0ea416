orrery_test_program(orrery-bridge-load SOURCES load.c LIBRARIES orrery)
orrery_test_program(zmq-barrier SOURCES zmq_barrier.c LIBRARIES PkgConfig::ZMQ)

find_package(HELICS 3 QUIET)
if(HELICS_FOUND)
  orrery_test_program(helics-load SOURCES helics_load.c LIBRARIES HELICS::helics)
else()
  message(STATUS "HELICS was not found, so the benchmark will not compare with it")
endif()
