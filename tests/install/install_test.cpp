#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/install/firmware.hpp"

namespace phic::test {
namespace {

void install_into(const Scratch& scratch, const std::string& prefix) {
  scratch.must_run(
      fmt::format("cmake --install {} --prefix \"$PWD\"/{}", shell_quoted(binary_folder().string()), prefix));
}

void check_installation(const Scratch& scratch, const std::string& prefix) {
  INFO(prefix);
  const std::string phic = prefix + "/bin/phic";
  CHECK(scratch.must_run(phic + " --version").starts_with("phic "));
  scratch.must_run(fmt::format("{} check {}/share/doc/phic/examples/icx424al/progressive.phi", phic, prefix));
  CHECK(scratch.must_run("zcat " + prefix + "/share/man/man1/phic.1.gz") ==
        scratch.must_run(phic + " --man-page"));
  for (const char* file :
       {"bash-completion/completions/phic", "doc/phic/docs/rules.md", "doc/phic/LICENSE",
        "vim/vimfiles/syntax/phi.vim", "phic/vscode/package.json", "cmake/phic/phicConfig.cmake"}) {
    scratch.must_run(fmt::format("test -s {}/share/{}", prefix, file));
  }
  // No installed text leads back to the checkout.
  const Outcome search =
      scratch.run(fmt::format("grep -rlIF {} {}", shell_quoted(source_path().string()), prefix));
  CHECK_MESSAGE(search.status == 1, search.out, search.err);
}

}  // namespace

TEST_CASE("cmake --install gives a whole program that may be moved") {
  const Scratch scratch;
  install_into(scratch, "first");
  scratch.must_run("mv first moved");
  check_installation(scratch, "moved");
}

TEST_CASE("so do the .deb and the tarball") {
  const Scratch scratch;
  scratch.must_run("cpack -B \"$PWD\" --config " +
                   shell_quoted((binary_folder() / "CPackConfig.cmake").string()));
  scratch.must_run(
      "dpkg-deb -x phic_*.deb deb && mkdir tar && tar -xf phic-*.tar.gz -C tar --strip-components=1");
  check_installation(scratch, "deb/usr");
  check_installation(scratch, "tar");
  CHECK(scratch.must_run("dpkg-deb -f phic_*.deb Depends").find("libyaml-cpp") != std::string::npos);
}

TEST_CASE("find_package makes a design a step of a firmware build") {
  for (const std::string generator : {"Ninja", "Unix Makefiles"}) {
    INFO(generator);
    const Scratch scratch;
    install_into(scratch, "prefix");
    write_firmware(scratch, "find_package(phic 0.1 REQUIRED)");
    scratch.must_run(
        fmt::format("cmake -S firmware -B build -G '{}' -DCMAKE_PREFIX_PATH=\"$PWD/prefix\"", generator));
    CHECK(build_runs_phic(scratch));
    CHECK(scratch.must_run("build/firmware") == "11001100");
    CHECK_FALSE(build_runs_phic(scratch));

    change_firmware_include(scratch);
    CHECK(build_runs_phic(scratch));
    CHECK(scratch.must_run("build/firmware") == "11011011");

    scratch.must_run("echo 'assert false, \"no\";' >>firmware/parts/board.phi");
    const Outcome refused = scratch.run("cmake --build build 2>&1");
    CHECK(refused.status != 0);
    CHECK(refused.out.find("error[assert]") != std::string::npos);
  }
}

TEST_CASE("each target writes the file that the CMake function waits for") {
  const Scratch scratch;
  install_into(scratch, "prefix");
  scratch.write("firmware/a.phi",
                "clock 1 MHz; signal A; chart c for 40 tick { A: high, low at 20 tick; } mode m { c; }");
  scratch.write("firmware/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.22)
project(tables C ASM)
find_package(phic REQUIRED)
foreach(kind avr rp2040 verilog vhdl mem coe mif hex bin)
  add_custom_target(${kind} ALL)
  phic_add_design(${kind} a.phi TARGET ${kind} OUTPUT_DIRECTORY out/${kind})
endforeach()
)");
  scratch.must_run("cmake -S firmware -B build -G Ninja -DCMAKE_PREFIX_PATH=\"$PWD/prefix\"");
  CHECK(build_runs_phic(scratch));
  CHECK_FALSE(build_runs_phic(scratch));
  CHECK(std::filesystem::exists(scratch.path("build/out/verilog/a.v")));
}

}  // namespace phic::test
