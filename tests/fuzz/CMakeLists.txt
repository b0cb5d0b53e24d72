# Each NAME_fuzz.cpp is the libFuzzer target build/fuzz/NAME-fuzz, and names its libraries on a line "// Links: ...".
# scripts/fuzz makes the programs, with clang, and gives each its NAME.dict and NAME.seeds/ if it has them.
file(GLOB sources CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source ${sources})
  file(STRINGS ${source} links REGEX "^// Links: ")
  string(REGEX MATCHALL "[A-Za-z0-9_]+::[A-Za-z0-9_]+" libraries "${links}")
  list(APPEND all_libraries ${libraries})
  if(BACKLINE_SANITIZE MATCHES "fuzzer")
    cmake_path(GET source STEM stem)
    string(REPLACE "_" "-" name ${stem})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${libraries})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
  endif()
endforeach()

# The normal build only compiles them, so that they do not rot: as one unit, in which each `fuzz` gets its own name.
if(NOT BACKLINE_SANITIZE)
  add_library(fuzz-targets OBJECT)
  backline_sources(fuzz-targets .)
  target_link_libraries(fuzz-targets PRIVATE ${all_libraries})
  set_target_properties(fuzz-targets PROPERTIES UNITY_BUILD_UNIQUE_ID fuzz)
endif()
