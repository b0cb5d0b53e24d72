# DPF's own CMake functions know no CLAP, so the three formats are built here, from the same sources as they would use.
find_path(DPF_FOLDER distrho/DistrhoPluginMain.cpp PATH_SUFFIXES share/dpf DOC "DPF's sources, as in dpf-source")
find_library(FFTW_THREADS fftw3f_threads)
backline_library(rack FOLDERS rack USES backline::dsp)

if(NOT DPF_FOLDER OR NOT FFTW_THREADS)
  message(STATUS "Leaving out the plug-ins; install dpf-source and libfftw3-dev to build them")
  return()
elseif(BACKLINE_SANITIZE)
  message(STATUS "Leaving out the plug-ins: no host can load one that was built with sanitizers")
  return()
endif()

# DPF's units are kept out of compile_commands.json, and so away from the linter.
add_executable(lv2-ttl-generator ${DPF_FOLDER}/utils/lv2-ttl-generator/lv2_ttl_generator.c)
set_source_files_properties(${DPF_FOLDER}/utils/lv2-ttl-generator/lv2_ttl_generator.c PROPERTIES LANGUAGE CXX)
target_compile_options(lv2-ttl-generator PRIVATE -w -fpermissive)
target_link_libraries(lv2-ttl-generator PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(lv2-ttl-generator PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF
                                                   RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# Builds the plug-in in `folder` as `path` below build/bin, exporting only the symbols that DPF lists in `exports`.
function(backline_plugin folder format exports path)
  set(target ${folder}-${format})
  string(TOUPPER ${format} FORMAT)

  add_library(${target}-dpf OBJECT ${DPF_FOLDER}/distrho/DistrhoPluginMain.cpp)
  target_include_directories(${target}-dpf PUBLIC ${folder} ${PROJECT_SOURCE_DIR})
  target_include_directories(${target}-dpf SYSTEM PUBLIC ${DPF_FOLDER}/distrho)
  target_compile_definitions(${target}-dpf PUBLIC DISTRHO_PLUGIN_TARGET_${FORMAT})
  target_compile_options(${target}-dpf PRIVATE -w -include ${CMAKE_CURRENT_SOURCE_DIR}/dpf/any_locale.hpp)

  add_library(${target} MODULE ${folder}/${folder}_plugin.cpp)
  target_link_libraries(${target} PRIVATE ${target}-dpf backline::rack ${FFTW_THREADS} ${CMAKE_DL_LIBS})
  string(REPLACE . , numbers ${PROJECT_VERSION})
  target_compile_definitions(${target} PRIVATE BACKLINE_VERSION_NUMBERS=${numbers})
  # nodelete: FFTW keeps pointers to the lock that effect_plugin.hpp gives it.
  target_link_options(${target} PRIVATE LINKER:--no-undefined,-z,nodelete
                                        LINKER:--version-script=${DPF_FOLDER}/utils/symbols/${exports}.version)
  cmake_path(GET path PARENT_PATH parent)
  cmake_path(GET path FILENAME name)
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${name}
                                             LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${parent})
  set_target_properties(${target} ${target}-dpf PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
  add_dependencies(plugins ${target})
endfunction()

add_custom_target(plugins)
foreach(folder synth sustain)
  set(name backline-${folder})
  backline_plugin(${folder} clap clap ${name}.clap)
  backline_plugin(${folder} vst3 vst3 ${name}.vst3/Contents/${CMAKE_SYSTEM_PROCESSOR}-linux/${name}.so)
  backline_plugin(${folder} lv2 lv2-dsp ${name}.lv2/${name}.so)
  add_custom_command(TARGET ${folder}-lv2 POST_BUILD COMMAND lv2-ttl-generator $<TARGET_FILE:${folder}-lv2> > /dev/null
                     WORKING_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name}.lv2)
  set_target_properties(${folder}-clap PROPERTIES EXPORT_COMPILE_COMMANDS ON)  # one format is enough to lint
endforeach()
