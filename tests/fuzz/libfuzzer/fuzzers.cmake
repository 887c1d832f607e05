# scripts/fuzz has CMake read this at the top of the project, so that all of phic is built with coverage.
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all)

add_library(fuzz_targets STATIC ${CMAKE_CURRENT_LIST_DIR}/../targets.cpp)
target_link_libraries(fuzz_targets PUBLIC phic_backends)

foreach(target design sensor driver capture samples clone lsst)
  add_executable(fuzz_${target} ${CMAKE_CURRENT_LIST_DIR}/entry.cpp)
  target_compile_definitions(fuzz_${target} PRIVATE PHIC_FUZZ_TARGET=${target})
  target_link_libraries(fuzz_${target} PRIVATE fuzz_targets)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
