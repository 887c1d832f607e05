#include <map>

#include <doctest/doctest.h>

#include "tests/fuzz/targets.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

TEST_CASE("each kept input gets an answer") {
  const std::map<std::string, std::string (*)(std::string_view)> targets{
      {"design", fuzz::design},   {"sensor", fuzz::sensor},   {"driver", fuzz::driver},
      {"capture", fuzz::capture}, {"samples", fuzz::samples}, {"clone", fuzz::clone},
      {"lsst", fuzz::lsst}};
  int replayed = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("tests/fuzz/inputs"))) {
    if (!file.is_regular_file()) continue;
    INFO(file.path().string());
    const std::string bytes = read_file(file.path());
    const std::string target = file.path().parent_path().filename().string();
    if (target == "design" || target == "lsst") CHECK_FALSE(fuzz::may_name_a_file(bytes));
    CHECK_NOTHROW(targets.at(target)(bytes));
    ++replayed;
  }
  CHECK(replayed >= 3);
}

// A target that stopped at its parser would leave the later stages unfuzzed in silence.
TEST_CASE("each target reaches the checks") {
  const auto reaches = [](const std::string& answer, std::string_view words) {
    INFO(answer);
    CHECK(answer.find(words) != std::string::npos);
  };
  const auto text = [](std::string_view path) { return read_file(source_path(path)); };
  reaches(fuzz::design(text("tests/fuzz/inputs/design/seed.phi")), "[timing]");
  reaches(fuzz::sensor(text("sensors/icx413aq.yaml")), "[clock-level]");
  reaches(fuzz::driver(text("sensors/drivers/cxd1267an.yaml")), "[clock-level]");
  reaches(fuzz::capture(text("tests/fuzz/inputs/capture/seed.vcd")), "[pulse-width]");
  for (const char* name :
       {"tek_mso.csv", "ltspice_binary.raw", "sigrok.sr", "vivado_ila.csv", "plain.vcd.gz"})
    reaches(fuzz::samples(text(std::string("tests/data/captures/") + name)), "[unverified]");
  reaches(fuzz::clone(text("tests/data/captures/plain.vcd")), "mode recorded");
  reaches(fuzz::lsst(text("tests/dsl/importers/lsst/camera.seq")), "imported");
}

}  // namespace
}  // namespace phic::test
