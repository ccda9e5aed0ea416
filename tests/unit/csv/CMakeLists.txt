if(TARGET orrery-series)
  orrery_unit_test(csv SOURCES test_number.c test_series.c LIBRARIES orrery-series)
endif()
