# Gives `target` every .cpp file at or below the given folders, so that a new file needs no line in the build.
#
# In a unity build each folder is one unit, and scripts/lint joins the units of a target. Files named *_kernel.cpp
# stand alone, because Highway includes them once for each instruction set. "UnifiedSource" in a unit's name makes
# clang's analyser look into the files that the unit includes.
function(backline_sources target)
  foreach(folder ${ARGN})
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    foreach(source ${sources})
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER "UnifiedSource_${parent}" unit)
      if(NOT source MATCHES "_kernel\\.cpp$")
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
      endif()
    endforeach()
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()

# backline_library(name FOLDERS ... USES ...) makes backline::name.
function(backline_library name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;USES" ${ARGN})
  add_library(backline_${name} STATIC)
  add_library(backline::${name} ALIAS backline_${name})
  backline_sources(backline_${name} ${ARG_FOLDERS})
  target_link_libraries(backline_${name} PUBLIC ${ARG_USES})
endfunction()

# backline_tests(name FOLDERS ... USES ... [LABEL label]) makes the GoogleTest program build/tests/name-tests.
function(backline_tests name)
  cmake_parse_arguments(ARG "" "LABEL" "FOLDERS;USES" ${ARGN})
  add_executable(${name}-tests)
  backline_sources(${name}-tests ${ARG_FOLDERS})
  target_link_libraries(${name}-tests PRIVATE backline::test_support GTest::gmock GTest::gtest_main ${ARG_USES})
  set_target_properties(${name}-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(NOT ARG_LABEL)
    set(ARG_LABEL unit)
  endif()
  gtest_discover_tests(${name}-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${ARG_LABEL} TIMEOUT 180)
endfunction()
