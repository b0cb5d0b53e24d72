if(NOT TARGET backline-controller)
  return()
endif()

backline_tests(controller FOLDERS unit USES backline::controller)

find_program(NODE node)
find_program(NPM npm)
if(NOT NODE OR NOT NPM)
  message(STATUS "The controller's end-to-end tests are left out: they need Node.js and npm")
  return()
endif()

add_executable(radio-pair)
backline_sources(radio-pair radios)
target_link_libraries(radio-pair PRIVATE backline::hardware_support)
set_target_properties(radio-pair PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

add_test(NAME Controller.packages COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install-packages)
set_tests_properties(Controller.packages PROPERTIES FIXTURES_SETUP npm_packages LABELS e2e TIMEOUT 300)

file(GLOB stories CONFIGURE_DEPENDS e2e/*.test.js)
foreach(story ${stories})
  cmake_path(GET story STEM name)
  set(turn)
  if(name STREQUAL midi)
    set(turn flock --close /dev/shm)  # one test on JACK at a time: see tests/stage/jack.cpp
  endif()
  add_test(NAME Controller.${name} COMMAND ${turn} ${NODE} --test-reporter=spec ${story})
  set_tests_properties(Controller.${name} PROPERTIES FIXTURES_REQUIRED npm_packages LABELS e2e TIMEOUT 400
                       ENVIRONMENT BACKLINE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()

add_test(NAME Controller.discovery COMMAND ${PROJECT_SOURCE_DIR}/tests/e2e/in_own_network ${NODE} --test-reporter=spec
         "--test-name-pattern=offers a rig" ${CMAKE_CURRENT_SOURCE_DIR}/e2e/window.test.js)
set_tests_properties(Controller.discovery PROPERTIES FIXTURES_REQUIRED npm_packages LABELS e2e TIMEOUT 400
                     SKIP_RETURN_CODE 77 ENVIRONMENT BACKLINE_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
