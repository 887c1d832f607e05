# Script behind phic_embed: writes OUTPUT, a source file that holds FILES from the folder BASE.
set(entries "")
foreach(file IN LISTS FILES)
  file(READ ${BASE}/${file} hex HEX)
  file(SIZE ${BASE}/${file} size)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND entries "    {\"${file}\", {\"${bytes}\", ${size}}},\n")
endforeach()
string(REGEX MATCH "^(.*)::(.*)$" _ phic::${FUNCTION})
set(namespace ${CMAKE_MATCH_1})
set(name ${CMAKE_MATCH_2})
list(LENGTH FILES count)
file(WRITE ${OUTPUT} "#include <array>
#include \"dsl/embedded.hpp\"
namespace ${namespace} {
std::span<const EmbeddedFile> ${name}() {
  static constexpr std::array<EmbeddedFile, ${count}> files{{
${entries}  }};
  return files;
}
}
")
