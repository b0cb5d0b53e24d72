backline_library(firmware FOLDERS logic USES backline::frames)

find_program(AVR_CXX avr-g++)
find_program(AVR_OBJCOPY avr-objcopy)
find_program(AVR_SIZE avr-size)
if(NOT AVR_CXX OR NOT AVR_OBJCOPY OR NOT AVR_SIZE)
  message(STATUS "Leaving out the firmware and backline-board; install gcc-avr and avr-libc to build them")
  return()
endif()

set(BACKLINE_BOARD_BAUD 115200 CACHE STRING "Baud rate of the firmware's serial line")
# The build sets this much RAM aside, and a test checks in simavr that the stack stays within it.
set(stack_bytes 160)

file(GLOB image_sources CONFIGURE_DEPENDS avr/*.cpp logic/*.cpp ${PROJECT_SOURCE_DIR}/proto/frames/*.cpp)
file(GLOB image_headers CONFIGURE_DEPENDS avr/*.hpp logic/*.hpp ${PROJECT_SOURCE_DIR}/proto/frames/*.hpp)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/firmware)

foreach(model Footswitch Pedal)
  string(TOLOWER ${model} name)
  set(image ${PROJECT_BINARY_DIR}/firmware/${name})
  # -Wno-attributes: avr-g++ 5 does not know [[nodiscard]].
  add_custom_command(
    OUTPUT ${image}.hex ${image}.elf ${CMAKE_CURRENT_BINARY_DIR}/${name}.inc
    COMMAND ${AVR_CXX} -mmcu=atmega328p -std=c++14 -Os -flto -mrelax -fno-exceptions -fno-rtti -fno-threadsafe-statics
            -Wall -Wextra -Wno-attributes $<$<BOOL:${BACKLINE_WERROR}>:-Werror> -I${PROJECT_SOURCE_DIR}
            -DBACKLINE_BOARD_MODEL=k${model} -DBACKLINE_BOARD_BAUD=${BACKLINE_BOARD_BAUD} ${image_sources} -o ${image}.elf
    COMMAND ${CMAKE_COMMAND} -DAVR_SIZE=${AVR_SIZE} -DAVR_OBJCOPY=${AVR_OBJCOPY} -DSTACK_BYTES=${stack_bytes}
            -DELF=${image}.elf -DHEX=${image}.hex -DLITERAL=${CMAKE_CURRENT_BINARY_DIR}/${name}.inc
            -P ${CMAKE_CURRENT_SOURCE_DIR}/finish_image.cmake
    DEPENDS ${image_sources} ${image_headers} finish_image.cmake
    COMMENT "Building firmware/${name}.hex"
    COMMAND_EXPAND_LISTS VERBATIM)
  list(APPEND images ${image}.hex)
endforeach()
add_custom_target(firmware ALL DEPENDS ${images})

find_path(SIMAVR_INCLUDE sim_avr.h PATH_SUFFIXES simavr)
find_library(SIMAVR simavr)
if(NOT SIMAVR_INCLUDE OR NOT SIMAVR)
  message(STATUS "Leaving out backline-board; install libsimavr-dev to build it")
  return()
endif()

backline_library(emulator FOLDERS emulator USES backline::base backline::firmware ${SIMAVR})
add_dependencies(backline_emulator firmware)
target_include_directories(backline_emulator SYSTEM PRIVATE ${SIMAVR_INCLUDE} ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(backline_emulator PUBLIC BACKLINE_BOARD_BAUD=${BACKLINE_BOARD_BAUD}
                                                    BACKLINE_BOARD_STACK_BYTES=${stack_bytes})

add_executable(backline-board main.cpp)
target_link_libraries(backline-board PRIVATE backline::emulator)
