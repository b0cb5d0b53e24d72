backline_library(hardware_support FOLDERS support USES backline::hardware)
target_compile_definitions(backline_hardware_support PRIVATE BACKLINE_BOARD="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/backline-board")

backline_tests(hardware FOLDERS hub USES backline::hardware_support backline::firmware)
if(TARGET backline-board)
  add_dependencies(backline_hardware_support backline-board)
else()
  set_source_files_properties(hub/boards_test.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()
