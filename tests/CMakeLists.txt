find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
include(GoogleTest)

set(BACKLINE_SHARED ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "Folder with real recordings; tests skip without it")
backline_library(test_support FOLDERS support USES backline::dsp backline::files GTest::gtest ${RAPIDCHECK})
target_compile_definitions(backline_test_support PRIVATE BACKLINE_SHARED="${BACKLINE_SHARED}")

backline_tests(dsp FOLDERS dsp)

backline_subfolders(bench controller-app footswitch-fw fuzz plugin proto/frames proto/tunnel proto/xbee server/hardware)
