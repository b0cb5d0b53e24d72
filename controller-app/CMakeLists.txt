pkg_check_modules(CONTROLLER QUIET IMPORTED_TARGET imgui stb libqrencode)
pkg_check_modules(WINDOW QUIET IMPORTED_TARGET sdl2 gl)
if(NOT CONTROLLER_FOUND OR NOT WINDOW_FOUND)
  message(STATUS "backline-controller is left out: it needs Dear ImGui, SDL2, OpenGL, stb and libqrencode")
  return()
endif()

backline_library(touch FOLDERS paint touch USES backline::base PkgConfig::CONTROLLER)
backline_library(screens FOLDERS rig screens USES backline::touch backline::client)

# The screens are one unit, so that the protocol's headers are read once for all of them. Its name keeps out clang's
# path analyser, which is slow on their many closures; the other checks apply.
get_target_property(screens backline_screens SOURCES)
set_source_files_properties(${screens} PROPERTIES UNITY_GROUP controller_app_screens)

# The page's files become string literals in the program.
file(GLOB page_files CONFIGURE_DEPENDS web/page/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
foreach(file ${page_files})
  cmake_path(GET file FILENAME name)
  file(READ ${file} text)
  string(APPEND page "{\"/${name}\", R\"page(${text})page\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/controller-app/page.inc CONTENT "@page@" @ONLY)

backline_library(web FOLDERS web USES backline::screens)
set_source_files_properties(web/sockets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0) # Beast
set_source_files_properties(web/frame_encoder.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(NOT BACKLINE_SANITIZE) # these handle every vertex of every frame
  target_compile_options(backline_touch PRIVATE -O2)
  set_source_files_properties(web/frame_encoder.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()

add_executable(backline-controller)
backline_sources(backline-controller main window)
set_source_files_properties(window/window.cpp PROPERTIES UNITY_GROUP UnifiedSource_controller_app_main)
target_link_libraries(backline-controller PRIVATE backline::web backline::tunnel PkgConfig::WINDOW)
