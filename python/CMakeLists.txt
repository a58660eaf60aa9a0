# SPDX-License-Identifier: GPL-3.0-or-later

# The pybind11 beside GNU Radio is the one that it was built with; one from PyPI is not.
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 CONFIG REQUIRED HINTS ${Gnuradio_DIR}/../../.. ${Gnuradio_DIR}/../../../..)
coop_check_abi()

execute_process(
    COMMAND ${COOP_PYTHON} -c "import sysconfig; print(sysconfig.get_config_var('EXT_SUFFIX'), end='')"
    OUTPUT_VARIABLE extension COMMAND_ERROR_IS_FATAL ANY)
set(package ${PROJECT_BINARY_DIR}/python/gnuradio/coop)
cmake_path(SET installed_package NORMALIZE ${GR_PYTHON_DIR}/gnuradio/coop)
file(RELATIVE_PATH to_library /${installed_package} /${CMAKE_INSTALL_LIBDIR})

file(GLOB_RECURSE bindings CONFIGURE_DEPENDS coop/bindings/*.cc)
file(GLOB_RECURSE counted CONFIGURE_DEPENDS ../include/*.h ../lib/*.cc ../lib/*.h coop/bindings/*)
add_custom_command(OUTPUT source_id.cc DEPENDS ${counted} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/source_id.cc
            -P ${PROJECT_SOURCE_DIR}/cmake/SourceId.cmake)
add_library(coop_python MODULE ${bindings} source_id.cc)
target_link_libraries(coop_python PRIVATE gnuradio-coop pybind11::headers Python::Module)
target_compile_definitions(coop_python PRIVATE COOP_VERSION="${PROJECT_VERSION}")
target_include_directories(coop_python PRIVATE coop ../lib)
target_compile_options(coop_python PRIVATE -O1 ${COOP_ABI_DEFINITIONS})
# The headers of pybind11 take longer to parse than most parts take to compile.
set_target_properties(coop_python PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
set_source_files_properties(source_id.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(coop_python PROPERTIES
    PREFIX "" SUFFIX ${extension} CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH "$ORIGIN/${to_library}")

# UHD opens every file in a folder of modules, so the plug-in has one to itself.
set_target_properties(coop_virtual_usrp PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${package}/uhd_modules INSTALL_RPATH "$ORIGIN/../${to_library}")

# With build/python on PYTHONPATH, the build tree is a package whose Python is the checkout's own.
file(MAKE_DIRECTORY ${package})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/coop coop/[a-z]* coop/__*.py)
list(REMOVE_ITEM entries bindings)
foreach(entry ${entries})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/coop/${entry} ${package}/${entry} SYMBOLIC)
endforeach()

if(NOT CMAKE_CROSSCOMPILING AND NOT COOP_SANITIZE)
    add_custom_command(TARGET coop_python POST_BUILD VERBATIM COMMENT "Importing the bindings for their stubs"
        COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=$ENV{PYTHONPATH}
                ${COOP_PYTHON} ${PROJECT_SOURCE_DIR}/tools/stubs.py ${package})
    install(DIRECTORY ${package}/coop_python DESTINATION ${installed_package})
endif()

if(SKBUILD)
    set(interpreter python) # pip puts its own there.
else()
    # The launcher finds the package from its own place, so any prefix works without PYTHONPATH.
    set(interpreter ${COOP_PYTHON})
    file(RELATIVE_PATH to_packages /${CMAKE_INSTALL_BINDIR} /${GR_PYTHON_DIR})
endif()
configure_file(${PROJECT_SOURCE_DIR}/apps/gr_coop gr_coop @ONLY)

install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/gr_coop TYPE BIN)
install(TARGETS coop_python DESTINATION ${installed_package})
install(TARGETS coop_virtual_usrp DESTINATION ${installed_package}/uhd_modules)
install(DIRECTORY coop/ DESTINATION ${installed_package}
    PATTERN bindings EXCLUDE PATTERN __pycache__ EXCLUDE)
