# SPDX-License-Identifier: GPL-3.0-or-later
c_stdlib: [sysroot]
c_stdlib_version: ["2.34"]
cxx_compiler: [gxx]
