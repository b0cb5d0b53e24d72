# `cmake --install`, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)

foreach(program backline backline-controller backline-board)
  if(TARGET ${program})
    install(TARGETS ${program})
    install(FILES ${program}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endforeach()
install(FILES backline.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME backline)

# The units name their programs without a path, so systemd finds them under /usr and /usr/local alike.
install(FILES backline.service DESTINATION lib/systemd/system)
if(TARGET backline-controller)
  install(FILES backline-controller.service DESTINATION lib/systemd/system)
endif()
install(FILES sysusers.conf DESTINATION lib/sysusers.d RENAME backline.conf)

set(manual ${CMAKE_INSTALL_DATADIR}/doc/backline)
install(DIRECTORY ../docs DESTINATION ${manual})
install(FILES ../README.md ../LICENSE DESTINATION ${manual})
install(FILES ../LICENSE DESTINATION ${manual} RENAME copyright)
install(DIRECTORY ../proto/schema DESTINATION ${CMAKE_INSTALL_DATADIR}/backline/proto)

# These are there only if their toolchains were.
install(FILES ${PROJECT_BINARY_DIR}/firmware/footswitch.hex ${PROJECT_BINARY_DIR}/firmware/pedal.hex
        DESTINATION ${CMAKE_INSTALL_DATADIR}/backline/firmware OPTIONAL)
foreach(plugin backline-synth backline-sustain)
  install(DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${plugin}.lv2 DESTINATION lib/lv2 OPTIONAL)
  install(DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${plugin}.vst3 DESTINATION lib/vst3 OPTIONAL)
  install(FILES ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${plugin}.clap DESTINATION lib/clap OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME backline)
set(CPACK_PACKAGE_CONTACT "The Backline maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "live guitar rig")
set(CPACK_PACKAGE_DESCRIPTION "A server with infinite sustain, amp models and effects,\nand its touch controller.")
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/shrink.cmake)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, fonts-inter")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS avahi-daemon)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA debian/*)
include(CPack)
