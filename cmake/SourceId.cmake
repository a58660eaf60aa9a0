# SPDX-License-Identifier: GPL-3.0-or-later
#
# A script. It writes OUTPUT, a C++ file with a digest of the C++ sources under ROOT, which two
# builds of one version may not share.

file(GLOB_RECURSE sources RELATIVE ${ROOT} ${ROOT}/include/*.h ${ROOT}/lib/*.cc ${ROOT}/lib/*.h
     ${ROOT}/python/coop/bindings/*.cc ${ROOT}/python/coop/bindings/*.h)
list(SORT sources)
foreach(source ${sources})
    file(SHA256 ${ROOT}/${source} digest)
    string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING ${digest} 0 10 digest)
file(WRITE ${OUTPUT} "const char* coop_source_id() { return \"${digest}\"; }\n")
