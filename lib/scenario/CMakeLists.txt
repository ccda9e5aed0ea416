# Reads a scenario, and wires it into a plan. `orrery check` and the broker share it.
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(UDUNITS REQUIRED IMPORTED_TARGET udunits)
add_library(orrery-scenario STATIC cycles.c declaration.c expectations.c links.c overrides.c
                                   scenario.c taps.c units.c wiring.c yaml_tree.c)
target_link_libraries(orrery-scenario PUBLIC orrery-settings
                      PRIVATE PkgConfig::YAML PkgConfig::UDUNITS PkgConfig::XXHASH)
