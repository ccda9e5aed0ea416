# For launchers whose simulator loads the bridge as a plug-in.
add_library(orrery-kit-plugin STATIC plugin.c)
target_compile_definitions(orrery-kit-plugin PRIVATE BIN_TO_LIB="${bin_to_lib}")
target_link_libraries(orrery-kit-plugin PUBLIC orrery-base ${CMAKE_DL_LIBS})
