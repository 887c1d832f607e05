find_library(SIMAVR_LIBRARY simavr REQUIRED)
target_link_libraries(test_${name} PRIVATE ${SIMAVR_LIBRARY})
