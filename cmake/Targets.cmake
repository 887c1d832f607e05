# Helpers that every source folder's CMakeLists.txt uses.

function(phic_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Designated initialisers leave members at their defaults on purpose.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-missing-field-initializers
                                           $<$<BOOL:${PHIC_WERROR}>:-Werror>)
endfunction()

# A unity build compiles each folder as one unit. It leaves out the files that use a slow template library.
function(phic_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(STRINGS ${source} heavy REGEX "^#include (<(boost/spirit|CLI|Eigen)/|.*token_parsers)")
    if(heavy)
      # After a precompiled header, g++ 12 cannot read Eigen's intrinsics at -O0.
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    else()
      file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${source})
      get_filename_component(folder ${folder} DIRECTORY)
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# In a unity build, the headers that nearly every unit of a large target reads are compiled once.
function(phic_precompile target)
  if(CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE <algorithm> <cmath> <functional> <set> <fmt/core.h>
                                                ${PROJECT_SOURCE_DIR}/compiler/design/design.hpp ${ARGN})
  endif()
endfunction()

# A static library of every .cpp file below the current folder.
function(phic_library target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${target} STATIC ${sources})
  phic_configure(${target})
  if(CMAKE_UNITY_BUILD)
    phic_group_by_folder(${target} ${sources})
  endif()
endfunction()

# Defines `std::span<const EmbeddedFile> FUNCTION()`: the files that match the patterns after `base`,
# named relative to it.
function(phic_embed target function base)
  list(TRANSFORM ARGN PREPEND ${base}/ OUTPUT_VARIABLE patterns)
  file(GLOB files CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${base} ${patterns})
  list(TRANSFORM files PREPEND ${base}/ OUTPUT_VARIABLE paths)
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${stem}.cpp)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DBASE=${base} "-DFILES=${files}" -DOUTPUT=${output}
            -P ${script}
    DEPENDS ${paths} ${script}
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

# Defines `std::vector<TYPE> FUNCTION()`, with one entry for each source file that matches `pattern`.
# The file NAME.cpp must define `TYPE NAME()` in its folder's namespace.
function(phic_table target type function header pattern)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${pattern})
  # In order of the innermost folder and the file, wherever that folder is.
  list(TRANSFORM files REPLACE "^.*/([^/]*/[^/]*)$" "\\1|\\0")
  list(SORT files)
  list(TRANSFORM files REPLACE "^.*\\|" "")
  set(declarations "")
  set(entries "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    file(STRINGS ${file} namespace REGEX "^namespace phic" LIMIT_COUNT 1)
    string(REGEX MATCH "phic[a-z0-9:]*" namespace ${namespace})
    string(APPEND declarations "namespace ${namespace} { ${type} ${name}(); }\n")
    string(APPEND entries "${namespace}::${name}(), ")
  endforeach()
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${stem}.cpp)
  file(CONFIGURE OUTPUT ${output} CONTENT [[
#include "@header@"
@declarations@auto phic::@function@() -> std::vector<@type@> { return {@entries@}; }
]] @ONLY)
  target_sources(${target} PRIVATE ${output})
endfunction()
