add_subdirectory(base)
orrery_add_subdirectories(kit)
