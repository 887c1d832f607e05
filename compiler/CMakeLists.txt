phic_library(phic_compiler)
phic_precompile(phic_compiler)
phic_embed(phic_compiler catalogue::catalogue_files ${CMAKE_CURRENT_SOURCE_DIR}/catalogue *.md)
phic_table(phic_compiler Rule checks::all_rules compiler/checks/rule.hpp checks/rules/*_rule.cpp)
target_link_libraries(phic_compiler PUBLIC phic_dsl phic_sensors PRIVATE Boost::headers Eigen3::Eigen Threads::Threads
                                                                    ${MINIZIP_LIBRARY} ZLIB::ZLIB)
