#pragma once

#include <string>
#include <string_view>

// What scripts/fuzz runs. Each takes any bytes as far through phic as they go, and returns what a user would
// be told. To throw, crash or hang is a fault.
namespace phic::fuzz {

std::string design(std::string_view bytes);
std::string sensor(std::string_view bytes);
std::string driver(std::string_view bytes);
std::string capture(std::string_view bytes);
std::string samples(std::string_view bytes);  // a table, a SPICE file, a sigrok session or gzip
std::string clone(std::string_view bytes);
std::string lsst(std::string_view bytes);

// `design` and `lsst` pass over such input. A result must depend on the input alone, and a mutated path must
// not wander over the disk.
bool may_name_a_file(std::string_view bytes);

}  // namespace phic::fuzz
