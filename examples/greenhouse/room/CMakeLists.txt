include(${PROJECT_SOURCE_DIR}/cmake/Fmu.cmake)
orrery_fmu(room SOURCES room.c DESCRIPTION room.xml
           OUTPUT ${PROJECT_SOURCE_DIR}/examples/greenhouse/build/room.fmu)
