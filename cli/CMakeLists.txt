phic_library(phic_cli)
phic_embed(phic_cli example_files ${PROJECT_SOURCE_DIR}/examples */*.phi)
phic_table(phic_cli Command all_commands cli/command.hpp *_command.cpp)
target_compile_definitions(phic_cli PRIVATE PHIC_VERSION="${PROJECT_VERSION}")
target_link_libraries(phic_cli PUBLIC phic_backends PRIVATE CLI11::CLI11 Threads::Threads)

add_executable(phic main.cpp)
phic_configure(phic)
target_link_libraries(phic PRIVATE phic_cli)
# A check makes millions of small allocations. The sanitizers need an allocator of their own.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_link_libraries(phic PRIVATE mimalloc)
endif()
set_target_properties(phic PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
