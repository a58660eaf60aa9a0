#
# What an install needs beside the module: find_package's files, `uninstall`, and the .deb.

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-coop)
write_basic_package_version_file(gnuradio-coopConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT gnuradio-coopTargets NAMESPACE gnuradio:: DESTINATION ${config_folder})
install(FILES cmake/gnuradio-coopConfig.cmake ${PROJECT_BINARY_DIR}/gnuradio-coopConfigVersion.cmake
        DESTINATION ${config_folder})
install(DIRECTORY include/ TYPE INCLUDE)
install(FILES README.md CHANGELOG.md CITATION.cff LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

add_custom_target(uninstall VERBATIM
    COMMAND ${CMAKE_COMMAND} -DMANIFEST=${PROJECT_BINARY_DIR}/install_manifest.txt
            -P ${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
set(CPACK_PACKAGE_CONTACT "The gr-coop developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Cooperative radio for GNU Radio")
set(CPACK_PACKAGE_DESCRIPTION "Single-antenna nodes that work together as one MIMO system.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio (>= 3.10), python3-charset-normalizer, python3-click, python3-matplotlib, python3-rich, \
python3-scipy, python3-uhd, uhd-host, python3 (>= 3.11) | python3-tomli")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gir1.2-gtk-3.0, python3-simpy3")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuradio-dev, python3-distributed, python3-pandas")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/prerm)
include(CPack)
