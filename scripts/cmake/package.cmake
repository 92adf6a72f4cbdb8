# The Debian package, which `cpack` makes in the build folder. This file is also the script that
# gives the staged files Debian's layout.
if(CPACK_TEMPORARY_DIRECTORY)
    set(stage ${CPACK_TEMPORARY_DIRECTORY})
    set(share ${stage}/usr/share)
    file(COPY ${share}/doc/mmemu/examples/mmemu.yaml DESTINATION ${stage}/etc/mmemu
         FILE_PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ
         DIRECTORY_PERMISSIONS ${CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
    file(RENAME ${share}/doc/mmemu/LICENSE ${share}/doc/mmemu/copyright)
    file(CREATE_LINK copyright ${share}/doc/mmemu/LICENSE SYMBOLIC)
    file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
    execute_process(COMMAND gzip -9n ${share}/man/man1/mmemu.1 RESULT_VARIABLE failed)
    if(failed)
        message(FATAL_ERROR "gzip: ${failed}")
    endif()
    return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_FILE})
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "mmemu maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "S1AP over SCTP to real or virtual eNBs, EMM and bearer contexts as in
TS 24.301, scenarios and load tests, all driven through a JSON REST API.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see what app/scenario/client.c loads with dlopen.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcurl4 | libcurl3-gnutls")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "curl, tshark")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/deb/*)

include(CPack)
