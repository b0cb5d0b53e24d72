add_library(alsa-card MODULE card.cpp)
target_include_directories(alsa-card PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(alsa-card PRIVATE PIC)  # ALSA's headers then export the plug-in's version
target_link_libraries(alsa-card PRIVATE asound)

target_compile_definitions(backline_stage PRIVATE BACKLINE_ALSA_CARD="$<TARGET_FILE:alsa-card>")
add_dependencies(backline_stage alsa-card)
