# Fails unless the firmware in ELF is within its limits, and then writes it as HEX, and as a C++ string in LITERAL.
set(max_flash 8192)
set(max_ram 512)

execute_process(COMMAND ${AVR_SIZE} ${ELF} OUTPUT_VARIABLE sizes COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCH "([0-9]+)[ \t]+([0-9]+)[ \t]+([0-9]+)" text_data_bss "${sizes}")
math(EXPR flash "${CMAKE_MATCH_1} + ${CMAKE_MATCH_2}")
math(EXPR ram "${CMAKE_MATCH_2} + ${CMAKE_MATCH_3} + ${STACK_BYTES}")

cmake_path(GET HEX FILENAME name)
set(report "${name}: ${flash} of ${max_flash} bytes of flash, ${ram} of ${max_ram} of RAM with ${STACK_BYTES} for the stack")
if(flash GREATER_EQUAL max_flash OR ram GREATER_EQUAL max_ram)
  message(FATAL_ERROR "${report}; make the firmware smaller")
endif()
message(STATUS ${report})

execute_process(COMMAND ${AVR_OBJCOPY} -O ihex -j .text -j .data ${ELF} ${HEX} COMMAND_ERROR_IS_FATAL ANY)
file(READ ${HEX} records)
string(REPLACE "\r" "" records "${records}")
file(WRITE ${LITERAL} "R\"(${records})\"\n")
