cmake_minimum_required(VERSION 3.22)

# Inside another project, as through FetchContent, phic is a tool for that build and not a part of it.
if(NOT CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  include(cmake/HostBuild.cmake)
  include(cmake/PhicAddDesign.cmake)
  return()
endif()

project(phic VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A compiler for the clocks that drive CCD image sensors")

option(PHIC_TESTS "Build the tests" ON)
option(PHIC_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(mimalloc REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PNG REQUIRED)
find_package(Threads REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
find_library(MINIZIP_LIBRARY minizip REQUIRED)

include(cmake/Targets.cmake)

add_subdirectory(dsl)
add_subdirectory(sensors)
add_subdirectory(compiler)
add_subdirectory(backends)
add_subdirectory(cli)

add_custom_target(check_layers COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR}
                                       -P ${PROJECT_SOURCE_DIR}/cmake/Layers.cmake)
add_dependencies(phic_cli check_layers)

include(cmake/Install.cmake)

if(PHIC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
