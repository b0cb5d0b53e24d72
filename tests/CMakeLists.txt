find_package(GTest REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
include(GoogleTest)

set(BACKLINE_SHARED ${PROJECT_SOURCE_DIR}/../shared CACHE PATH "Folder with real recordings; tests skip without it")
backline_library(test_support FOLDERS support USES backline::dsp backline::files GTest::gtest ${RAPIDCHECK})
target_compile_definitions(backline_test_support PRIVATE BACKLINE_SHARED="${BACKLINE_SHARED}")

backline_tests(dsp FOLDERS dsp)

# What the tests of the whole rig stand on: processes, JACK and clients.
backline_library(stage FOLDERS stage USES backline::cli backline::test_support)
target_compile_definitions(backline_stage PRIVATE BACKLINE_PROGRAM="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/backline")

file(GLOB server_folders LIST_DIRECTORIES true CONFIGURE_DEPENDS server/*)
list(FILTER server_folders EXCLUDE REGEX "/hardware$")
backline_tests(server FOLDERS base proto/link proto/state storage ${server_folders} USES backline::stage)
backline_tests(threaded FOLDERS threaded USES backline::stage)
backline_tests(e2e FOLDERS e2e USES backline::stage backline::hardware_support LABEL e2e)
target_compile_definitions(e2e-tests PRIVATE BACKLINE_SOURCE="${PROJECT_SOURCE_DIR}")
add_dependencies(e2e-tests backline)

if(NOT BACKLINE_SANITIZE)
  backline_tests(realtime FOLDERS realtime USES backline::stage)  # stands in for malloc, as the sanitizers do

  add_executable(backline-soak)
  backline_sources(backline-soak soak)
  target_link_libraries(backline-soak PRIVATE backline::stage)
  set_target_properties(backline-soak PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  add_dependencies(backline-soak backline)
endif()

foreach(folder alsa bench controller-app footswitch-fw fuzz plugin proto/frames server/hardware transcribe)
  add_subdirectory(${folder})
endforeach()
