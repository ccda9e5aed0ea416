include(${PROJECT_SOURCE_DIR}/cmake/Fmu.cmake)
orrery_fmu(relay SOURCES relay.c DESCRIPTION relay.xml OUTPUT ${PROJECT_BINARY_DIR}/tests/relay.fmu)
