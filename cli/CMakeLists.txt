orrery_program(orrery-cli SOURCES brood.c check.c crew.c describe.c launch.c main.c programs.c progress.c
                                  results.c run.c terminal.c warden.c
               LIBRARIES orrery-scenario orrery-run-folder)
set_target_properties(orrery-cli PROPERTIES OUTPUT_NAME orrery)
add_dependencies(orrery-cli orrery-broker orrery-timekeeper orrery-recorder)
