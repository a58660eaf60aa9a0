# SPDX-License-Identifier: GPL-3.0-or-later
#
# pybind11 lets two modules share types only if their ABI ids are equal, and before pybind11 3 an id
# names the compiler's ABI version. With another id than GNU Radio's the build succeeds, and the
# import fails with 'unknown base type "gr::block"'. These functions prevent that.

# Finds a Python that has GNU Radio, as COOP_PYTHON, and GNU Radio's id, as COOP_GNURADIO_ABI.
function(coop_find_gnuradio_python)
    if(SKBUILD)
        unset(ENV{PYTHONPATH}) # It is how pip's build isolation hides the system's packages.
    endif()
    set(candidates ${Python_EXECUTABLE} ${PYTHON_EXECUTABLE})
    if(candidates)
        list(GET candidates 0 candidates)
    else()
        find_program(first_python python3 NO_CACHE)
        set(candidates ${first_python} /usr/bin/python3)
    endif()
    foreach(python ${candidates})
        execute_process(
            COMMAND ${python} -c "from gnuradio.gr import gr_python; print(gr_python.__file__)"
            OUTPUT_VARIABLE library OUTPUT_STRIP_TRAILING_WHITESPACE
            RESULT_VARIABLE failed ERROR_VARIABLE errors)
        if(NOT failed)
            file(STRINGS "${library}" ids REGEX "__pybind11_internals_v")
            string(REGEX MATCH "__pybind11_internals_v[A-Za-z0-9_]*" id "${ids}")
            set(COOP_PYTHON "${python}" PARENT_SCOPE)
            set(COOP_GNURADIO_ABI "${id}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
    list(GET candidates -1 python)
    if(errors MATCHES "[Nn]um[Pp]y|_ARRAY_API|initialization failed")
        message(FATAL_ERROR "GNU Radio does not load beside the numpy of ${python}. If pip put it "
                            "there, go back to GNU Radio's own: ${python} -m pip uninstall numpy")
    endif()
    message(FATAL_ERROR
        "${python} cannot import gnuradio.gr. Install GNU Radio 3.10, and name its interpreter with "
        "-DPYTHON_EXECUTABLE=... For pip, make the venv from that interpreter: "
        "/usr/bin/python3 -m venv --system-site-packages FOLDER")
endfunction()

# Call before project(). Unless the user chose a compiler, picks one with GNU Radio's ABI version.
macro(coop_choose_compiler)
    coop_find_gnuradio_python()
    if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX} AND COOP_GNURADIO_ABI MATCHES "cxxabi([0-9]+)")
        set(wanted ${CMAKE_MATCH_1})
        file(GLOB versioned /usr/bin/g++-[0-9]*)
        foreach(compiler c++ g++ /usr/bin/g++ ${versioned})
            execute_process(COMMAND ${compiler} -dM -E -x c++ /dev/null OUTPUT_VARIABLE macros ERROR_QUIET)
            if(macros MATCHES "__GXX_ABI_VERSION ${wanted}")
                set(CMAKE_CXX_COMPILER ${compiler})
                break()
            endif()
        endforeach()
    endif()
endmacro()

# Sets COOP_ABI_DEFINITIONS to what gives our bindings GNU Radio's id, or stops the configuration.
# conda's GNU Radio leaves the compiler out of its id.
function(coop_check_abi)
    set(probe "${CMAKE_BINARY_DIR}/CMakeFiles/coop_abi.cc")
    file(WRITE "${probe}" "#include <pybind11/pybind11.h>\nCOOP_ID PYBIND11_INTERNALS_ID\n")
    set(includes ${pybind11_INCLUDE_DIRS} ${PYTHON_INCLUDE_DIRS})
    list(TRANSFORM includes PREPEND -I)
    foreach(blanks "" "COMPILER_TYPE;BUILD_ABI" "COMPILER_TYPE;STDLIB;BUILD_ABI")
        list(TRANSFORM blanks REPLACE "(.+)" "-DPYBIND11_\\1=\"\"")
        execute_process(COMMAND ${CMAKE_CXX_COMPILER} -E -P ${blanks} ${includes} "${probe}"
                        OUTPUT_VARIABLE text ERROR_QUIET)
        string(REGEX MATCH "COOP_ID[^;]*$" found "${text}")
        string(REGEX REPLACE "COOP_ID|[\" \n]" "" found "${found}")
        if(found STREQUAL COOP_GNURADIO_ABI)
            set(COOP_ABI_DEFINITIONS ${blanks} PARENT_SCOPE)
            return()
        elseif(NOT blanks)
            set(id "${found}")
        endif()
    endforeach()
    if(COOP_GNURADIO_ABI)
        message(FATAL_ERROR
            "GNU Radio was built with ${COOP_GNURADIO_ABI}, but ${CMAKE_CXX_COMPILER} and the "
            "pybind11 in ${pybind11_DIR} give ${id}. Use the compiler and the pybind11 of GNU "
            "Radio's own distribution: -DCMAKE_CXX_COMPILER=... -Dpybind11_DIR=...")
    endif()
endfunction()
