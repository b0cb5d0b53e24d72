pkg_check_modules(CONTROLLER QUIET IMPORTED_TARGET imgui stb libqrencode)
pkg_check_modules(WINDOW QUIET IMPORTED_TARGET sdl2 gl)
if(NOT CONTROLLER_FOUND OR NOT WINDOW_FOUND)
  message(STATUS "backline-controller is left out: it needs Dear ImGui, SDL2, OpenGL, stb and libqrencode")
  return()
endif()

# The page's files become string literals in the program.
file(GLOB page_files CONFIGURE_DEPENDS web/page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
foreach(file ${page_files})
  cmake_path(GET file FILENAME name)
  file(READ ${file} text)
  string(APPEND page "{\"/${name}\", R\"page(${text})page\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/controller-app/page.inc CONTENT "@page@" @ONLY)

backline_library(touch FOLDERS paint touch USES backline::base PkgConfig::CONTROLLER)
backline_library(controller FOLDERS command rig screens web window
                 USES backline::touch backline::client backline::discovery backline::tunnel PkgConfig::WINDOW)

# Reading the protocol's headers costs more than the code that uses them, so all of that is one unit, and Beast another.
# These names keep out clang's path analyser, which is slow on so many closures; the other checks apply.
get_target_property(sources backline_controller SOURCES)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP controller_app)
set_source_files_properties(web/sockets.cpp PROPERTIES UNITY_GROUP controller_app_sockets)
file(GLOB sources touch/*.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP controller_app_touch)

# These handle every vertex of every frame.
set_source_files_properties(web/frame_encoder.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT BACKLINE_SANITIZE)
  target_compile_options(backline_touch PRIVATE -O2)
  set_source_files_properties(web/frame_encoder.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()

add_executable(backline-controller)
backline_sources(backline-controller main)
target_link_libraries(backline-controller PRIVATE backline::controller)
