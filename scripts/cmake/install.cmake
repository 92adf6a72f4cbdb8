# What `cmake --install` installs. app/scenario/CMakeLists.txt adds the scenarios.
include(GNUInstallDirs)

set(packaging ${PROJECT_SOURCE_DIR}/packaging)
set(generated ${PROJECT_BINARY_DIR}/packaging)

add_executable(describe ${packaging}/describe.c)
target_link_libraries(describe mmemu_app_cli)
set_target_properties(describe PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${generated})

# Fills TEMPLATE from the tables of commands and flags, and installs it as FOLDER/NAME.
function(mmemu_describe format template folder name)
    configure_file(${packaging}/${template} ${generated}/${template} @ONLY)
    add_custom_command(
        OUTPUT ${generated}/${name}
        COMMAND describe ${format} ${generated}/${template} ${generated}/${name}
        DEPENDS describe ${generated}/${template}
        VERBATIM)
    add_custom_target(describe_${format} ALL DEPENDS ${generated}/${name})
    install(FILES ${generated}/${name} DESTINATION ${folder})
endfunction()

mmemu_describe(man mmemu.1.in ${CMAKE_INSTALL_MANDIR}/man1 mmemu.1)
mmemu_describe(bash mmemu.bash.in ${CMAKE_INSTALL_DATADIR}/bash-completion/completions mmemu)
mmemu_describe(zsh mmemu.zsh.in ${CMAKE_INSTALL_DATADIR}/zsh/site-functions _mmemu)

install(TARGETS mmemu)
install(FILES ${packaging}/mmemu.service DESTINATION lib/systemd/system)
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/mmemu PATTERN *.in EXCLUDE)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
