find_package(doctest REQUIRED)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(phic_test_support STATIC ${support_sources})
phic_configure(phic_test_support)
target_link_libraries(phic_test_support PUBLIC phic_compiler doctest::doctest)
target_compile_definitions(phic_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_compile_options(phic_test_support PUBLIC $<$<CONFIG:Release>:-O1>)  # quicker to compile
target_compile_options(phic_test_support PUBLIC -fno-sanitize=all)  # likewise; it is phic that is under test
phic_precompile(phic_test_support <doctest/doctest.h> <random> support/tools.hpp)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "PHIC_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";PHIC_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")

# Every folder also runs under the sanitizers, but for these, which spend their time in outside tools. The
# sanitizers see the same back ends through tests/fuzz and tests/released.
set(outside_tool_folders "^(cmake|docs|install|backends/(fpga/hdl|mcu/(avr|c|rp2040)|pictures/report))(/|$)")
add_custom_target(sanitized_tests)
# The sanitizers leave out the suite "large": cases that take paths which others cover, over far more data.
# Their preset leaves out the checks on every pointer use (null, alignment, vptr), which are slow to build and run.
set(PHIC_TEST_OPTIONS "" CACHE STRING "Options for every test program")

# Each folder that holds a *_test.cpp file is one program: tests/backends/vcd is test_backends_vcd.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM test_sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(REPLACE "/" "_" name ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  phic_configure(test_${name})
  target_link_libraries(test_${name} PRIVATE phic_test_support phic_cli nlohmann_json::nlohmann_json)
  if(CMAKE_UNITY_BUILD)
    target_precompile_headers(test_${name} REUSE_FROM phic_test_support)
  endif()
  add_dependencies(test_${name} phic)
  add_test(NAME ${name} COMMAND test_${name} ${PHIC_TEST_OPTIONS})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "assertions: +0 ")
  if(folder MATCHES ${outside_tool_folders})
    set_tests_properties(${name} PROPERTIES COST 100)  # the long tests start first
  else()
    add_dependencies(sanitized_tests test_${name})
    set_tests_properties(${name} PROPERTIES LABELS sanitized)
  endif()
  # What else a folder's tests need, such as a library.
  include(${CMAKE_CURRENT_SOURCE_DIR}/${folder}/extra.cmake OPTIONAL)
endforeach()
