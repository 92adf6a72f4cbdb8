include(GNUInstallDirs)

mmemu_layer(USES lib/json s1ap s1ap/json nas nas/json control control/trace rest app/modem)

# Only the headers: client.c loads the library when it is needed.
pkg_check_modules(libcurl REQUIRED libcurl)
target_include_directories(${layer} SYSTEM PRIVATE ${libcurl_INCLUDE_DIRS})
target_link_libraries(${layer} PUBLIC ${CMAKE_DL_LIBS})

install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios DESTINATION ${CMAKE_INSTALL_DATADIR}/mmemu)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_BINARY_DIR}/scenarios SYMBOLIC)
