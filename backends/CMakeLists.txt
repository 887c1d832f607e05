phic_library(phic_backends)
phic_precompile(phic_backends)
phic_embed(phic_backends runtime_files ${CMAKE_CURRENT_SOURCE_DIR} */*/runtime/*)
phic_table(phic_backends Target all_targets backends/target.hpp *_target.cpp)
target_link_libraries(phic_backends PUBLIC phic_compiler
                      PRIVATE Boost::headers nlohmann_json::nlohmann_json PNG::PNG Threads::Threads)
