find_path(LIBCSV_INCLUDE_DIR csv.h)
find_library(LIBCSV_LIBRARY csv)
if(NOT LIBCSV_INCLUDE_DIR OR NOT LIBCSV_LIBRARY)
  message(STATUS "Leaving out the csv bridge: it needs libcsv-dev")
  return()
endif()

# What needs no federation.
add_library(orrery-series STATIC heading.c layout.c number.c rows.c series.c timeline.c value.c)
target_include_directories(orrery-series PUBLIC . PRIVATE ${LIBCSV_INCLUDE_DIR})
target_link_libraries(orrery-series PUBLIC orrery-base PRIVATE ${LIBCSV_LIBRARY})

orrery_program(orrery-bridge-csv SOURCES main.c player.c LIBRARIES orrery orrery-series)
