orrery_test_program(orrery-bridge-frame-samples SOURCES frame_samples.c LIBRARIES orrery-kit-frames)
