if(TARGET orrery-fmu)
  orrery_unit_test(fmi
    SOURCES test_description.c test_steps.c ${PROJECT_SOURCE_DIR}/bridges/fmi/steps.c
    LIBRARIES orrery orrery-fmu)
endif()
