# The tests of frames, XBee and the tunnel are one unit, since each unit costs a compile and a lint of GoogleTest.
backline_tests(frames FOLDERS . USES backline::hardware_support)
target_compile_definitions(frames-tests PRIVATE BACKLINE_FRAMES_PAGE="${PROJECT_SOURCE_DIR}/docs/frames.md")
