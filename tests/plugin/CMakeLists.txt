backline_tests(rack FOLDERS rack USES backline::rack)

pkg_check_modules(LILV QUIET IMPORTED_TARGET lilv-0)
if(NOT TARGET plugins OR NOT LILV_FOUND)
  message(STATUS "Leaving out plugin-tests, which need the plug-ins and liblilv-dev")
  return()
endif()

backline_tests(plugin FOLDERS formats USES PkgConfig::LILV ${CMAKE_DL_LIBS})
target_include_directories(plugin-tests SYSTEM PRIVATE ${DPF_FOLDER}/distrho/src)  # its copies of CLAP and VST3
target_compile_definitions(plugin-tests PRIVATE BACKLINE_BIN="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
                                                BACKLINE_PROCESSOR="${CMAKE_SYSTEM_PROCESSOR}")
add_dependencies(plugin-tests plugins backline)
