# Usage: cmake -DSOURCE_DIR=DIR -P Layers.cmake
# Fails if a source file includes a header of another folder that is not in a lower layer, or if a file of
# compiler/ or backends/ is not in its folder's namespace. The build runs it.
cmake_minimum_required(VERSION 3.22)

# From the lowest layer up. A folder that is not listed counts as part of the listed folder around it.
set(layers
    "dsl"
    "dsl/importers sensors"
    "compiler"
    "compiler/waveform compiler/catalogue compiler/formats"
    "compiler/design"
    "compiler/inputs"
    "compiler/elaborate compiler/load"
    "compiler/checks compiler/program"
    "compiler/charge compiler/sizing"
    "compiler/capture compiler/simulate"
    "compiler/review compiler/clone"
    "backends"
    "backends/fpga/tables backends/mcu"
    "backends/fpga/hdl backends/mcu/c backends/mcu/avr backends/mcu/rp2040"
    "backends/text/findings backends/text/parts backends/text/sizing"
    "backends/pictures/draw backends/pictures/image backends/spice backends/vcd"
    "backends/pictures/report"
    "cli")

set(number 0)
foreach(layer IN LISTS layers)
  math(EXPR number "${number} + 1")
  separate_arguments(layer)
  foreach(folder IN LISTS layer)
    set(layer_of_${folder} ${number})
  endforeach()
endforeach()

function(listed_folder path result)
  set(folder ${path})
  while(folder AND NOT DEFINED layer_of_${folder})
    get_filename_component(folder ${folder} DIRECTORY)
  endwhile()
  if(NOT folder)
    message(SEND_ERROR "${file}: ${path} is in no layer of cmake/Layers.cmake")
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

set(patterns dsl sensors compiler backends cli)
list(TRANSFORM patterns REPLACE ".+" "${SOURCE_DIR}/\\0/*.[ch]pp")
file(GLOB_RECURSE files RELATIVE ${SOURCE_DIR} ${patterns})
if(NOT files)
  message(FATAL_ERROR "there are no source files in ${SOURCE_DIR}")
endif()
foreach(file IN LISTS files)
  listed_folder(${file} own)
  file(STRINGS ${SOURCE_DIR}/${file} includes REGEX "^#include (\"|<(dsl|sensors|compiler|backends|cli)/)")
  list(TRANSFORM includes REPLACE "^#include .([^\">]*).*" "\\1")
  foreach(header IN LISTS includes)
    cmake_path(NORMAL_PATH header)
    listed_folder(${header} other)
    if(NOT other STREQUAL own AND NOT layer_of_${other} LESS layer_of_${own})
      message(SEND_ERROR "${file} may not include ${header}: ${other} is not below ${own}")
    endif()
  endforeach()

  if(own MATCHES "^(compiler|backends)/(.+)")
    string(REPLACE "/" "::" name ${CMAKE_MATCH_2})
    file(STRINGS ${SOURCE_DIR}/${file} opened REGEX "^(namespace phic::|inline namespace )${name} {")
    if(NOT opened)
      message(SEND_ERROR "${file} must be in the namespace phic::${name}")
    endif()
  endif()
endforeach()
