#include <fmt/core.h>

#include "tests/compiler/capture/captured.hpp"

// The files in tests/data/captures are made up, in the layouts of real instruments. In each, RG is high for
// 10 ns in every 40, and SHP falls 16 ns after RG rises.
namespace phic::test {
namespace {

const std::string two_probes =
    "signal RG, SHP; require RG rises to RG falls >= 20 ns; require RG rises to SHP falls >= 30 ns;";

std::string sample(const std::string& name) { return source_path("tests/data/captures/" + name).string(); }

struct FormatFolder : CaptureFolder {
  // The width of RG and the delay of SHP, in nanoseconds.
  static std::string figures(const capture::CaptureFiles& files) {
    const checks::Findings findings = check_files(two_probes, files).findings;
    std::string text;
    for (const char* words : {"RG's fall is", "SHP's fall is"}) {
      if (const Diagnostic* found = saying(findings, words))
        text += fmt::format("{:.4g} ", found->measured.value_or(0) * 1e9);
    }
    return text;
  }

  std::string table(const std::string& text, const std::vector<std::string>& maps = {},
                    formats::TimeOptions times = {}) const {
    write("t.csv", text);
    try {
      return figures({{path("t.csv").string()}, maps, times});
    } catch (const UsageError& error) {
      return replaced(error.what(), path().string(), "");
    }
  }
};

// Rows of "time, RG, SHP" in volts, 2 ns apart.
std::string rows_of(const std::function<std::string(int, double, double)>& row) {
  std::string text;
  for (int index = 0; index < 48; ++index)
    text +=
        row(index, index % 20 >= 3 && index % 20 < 8 ? 5 : 0, index % 20 >= 11 && index % 20 < 16 ? 0 : 5);
  return text;
}

const std::string plain_rows =
    rows_of([](int n, double a, double b) { return fmt::format("{}e-9,{},{}\n", 2 * n, a, b); });

}  // namespace

TEST_CASE_FIXTURE(FormatFolder, "every instrument's file gives the same times") {
  const std::vector<std::array<std::string, 3>> files{{"rigol_sequence.csv", "CH1", "CH2"},
                                                      {"rigol_late_sequence.csv", "CH1", "CH2"},
                                                      {"rigol_no_index.csv", "CH1", "CH2"},
                                                      {"rigol_seconds.csv", "CH1", "CH2"},
                                                      {"tek_mso.csv", "CH1", "CH2"},
                                                      {"keysight.csv", "1", "2"},
                                                      {"picoscope_comma.csv", "Channel A", "Channel B"},
                                                      {"picoscope_point.csv", "Channel A", "Channel B"},
                                                      {"waveforms_scope.csv", "Channel 1", "Channel 2 (V)"},
                                                      {"waveforms_logic.csv", "RG", "SHP"},
                                                      {"saleae_logic1.csv", "Channel 0", "Channel 1"},
                                                      {"saleae_logic2.csv", "Channel 0", "Channel 1"},
                                                      {"sigrok.csv", "RG", "SHP"},
                                                      {"sigrok.sr", "RG", "SHP"},
                                                      {"plain.vcd", "RG", "SHP"},
                                                      {"plain.vcd.gz", "RG", "SHP"},
                                                      {"plain.fst", "RG", "SHP"},
                                                      {"ltspice.txt", "V(rg)", "shp"},
                                                      {"ltspice_ascii.raw", "V(rg)", "shp"},
                                                      {"ltspice_binary.raw", "V(rg)", "shp"},
                                                      {"ngspice_ascii.raw", "V(rg)", "shp"},
                                                      {"ngspice_binary.raw", "V(rg)", "shp"},
                                                      {"ngspice_wrdata.txt", "1", "2"}};
  for (const auto& [name, first, second] : files) {
    const std::string shown = name;
    INFO(shown);
    write("no-extension", read_file(sample(name)));
    CHECK(figures({{path("no-extension").string()}, {"RG=" + first, "SHP=" + second}}) == "10 16 ");
  }
  CHECK(figures({{sample("siglent.csv")}, {"RG=CH1"}}) == "10 ");
  CHECK(figures({{sample("tek_tds_CH1.CSV"), sample("tek_tds_CH2.CSV")}, {"RG=CH1", "SHP=CH2"}}) == "10 16 ");
  CHECK(figures({{sample("plain.vcd"), sample("ltspice.txt")}, {"RG=plain.top.RG", "SHP=V(shp)"}}) ==
        "10 15 ");
  for (const char* name : {"vivado_ila.csv", "vivado_ila_no_radix.csv"})
    CHECK(figures({{sample(name)}, {"SHP=seq_0/lines[1]"}, {.sample_rate = 500e6}}) == "10 16 ");
}

TEST_CASE_FIXTURE(FormatFolder, "a finding has the file's own time, before the trigger too") {
  for (const char* name : {"rigol_late_sequence.csv", "rigol_no_index.csv", "tek_mso.csv"}) {
    const Diagnostic found =
        must_say(check_files(two_probes, {{sample(name)}, {"RG=CH1"}}).findings, "RG's fall is");
    CHECK(found.time.value_or(0) == doctest::Approx(-5e-9).scale(0).epsilon(1e-3));
  }
}

TEST_CASE_FIXTURE(FormatFolder, "a table may be written in many ways") {
  const std::string plain = "time,RG,SHP\n" + plain_rows;
  CHECK(table(plain) == "10 16 ");
  CHECK(table("\xef\xbb\xbf" + replaced(plain, "\n", "\r\n")) == "10 16 ");
  CHECK(table(replaced(plain, "\n", "\r")) == "10 16 ");
  CHECK(table(replaced(plain, ",", "\t")) == "10 16 ");
  CHECK(table("My bench, 2nd try\n\n# " + plain + ",,\nEnd of data\n") == "10 16 ");
  CHECK(table(plain.substr(0, plain.size() - 1)) == "10 16 ");
  CHECK(table("Zeit [µs];RG (mV);SHP (V)\n" + rows_of([](int n, double a, double b) {
                return fmt::format("\"0,{:03}\";{};{},0\n", 2 * n, 1000 * a, b);
              })) == "10 16 ");
  CHECK(table(",t_ns,RG,SHP\n" + rows_of([](int n, double a, double b) {
                return fmt::format("{},{},{},{}\n", n, 2 * n, a, b);
              })) == "10 16 ");
  const std::string no_times =
      "RG,SHP\n" + rows_of([](int /*n*/, double a, double b) { return fmt::format("{},{}\n", a, b); });
  for (const char* setting : {"Sample Interval (ns),2", "Sample Interval,2,ns", "Sample Rate [MHz]: 500",
                              "Time interval :,0.002uS"})
    CHECK(table(setting + ("\n" + no_times)) == "10 16 ");
  CHECK(table("Horizontal Units,ns\ntime,RG,SHP\n" + rows_of([](int n, double a, double b) {
                return fmt::format("{}.0,{},{}\n", 2 * n, a, b);
              })) == "10 16 ");
  std::string wide = "\xff\xfe";
  for (const char c : plain) wide += std::string{c, '\0'};
  CHECK(table(wide) == "10 16 ");
  // Each time is printed to 10 ns, so it repeats.
  CHECK(table("time,RG,SHP\n" + rows_of([](int n, double a, double b) {
                return fmt::format("{:.8f},{},{}\n", 2e-9 * n, a, b);
              }),
              {}, {.sample_rate = 500e6}) == "10 16 ");
}

TEST_CASE_FIXTURE(FormatFolder, "what a table leaves open is refused with its cause") {
  const std::string whole = "time,RG,SHP\n" + rows_of([](int n, double a, double b) {
                              return fmt::format("{},{},{}\n", 2 * n, a, b);
                            });
  CHECK(table(whole) ==
        "in t.csv, the column 'time' has no unit of time; if it holds the times, give its unit, as in "
        "--timescale 1ns");
  CHECK(table(whole, {}, {.timescale = 1e-9}) == "10 16 ");
  CHECK(table(read_file(sample("vivado_ila.csv")), {"SHP=none"})
            .starts_with("t.csv has no times and states no sample rate"));
  const std::string head = "time,RG,SHP\n" + plain_rows;
  CHECK(table(head + plain_rows).starts_with("t.csv:50: the time goes back from 94 ns to 0 s"));
  CHECK(table(head + "Segment 2\n96e-9,0,5\n")
            .starts_with("t.csv:51: the samples go on after the text 'Segment 2'"));
  CHECK(table(head + "96e-9,five,5\n") ==
        "t.csv:50: 'five' in the column RG is neither volts nor a logic level");
  CHECK(table(head + "96e-9,0\n") == "t.csv:50: this row has only 2 cells");
  CHECK(table("only words\n").starts_with("t.csv has no rows of numbers"));
  CHECK(table(std::string("\x01\0\0\x02", 4)).starts_with("t.csv is in a binary format"));
}

TEST_CASE_FIXTURE(FormatFolder, "a table that is cut off or over range says so") {
  const auto warning = [&](const std::string& last) {
    write("t.csv", "time,RG,SHP\n" + plain_rows + last);
    return check_files("signal RG, SHP;", {{path("t.csv").string()}}).findings;
  };
  CHECK(faults_in(warning("")).empty());
  must_say(warning("96e-9,0"), "is cut off");
  must_say(warning("96e-9,∞,5\n"), "RG goes over the instrument's range");
  must_say(warning("96e-9,0,9.9E+37\n"), "SHP goes over the instrument's range");
}

TEST_CASE_FIXTURE(FormatFolder, "a list of changes shows its analyser's rate") {
  std::string text = "Time [s],RG,SHP\n";
  for (int edge = 0; edge < 100; ++edge)
    text += fmt::format("{:.9f},{},1\n", std::floor(edge * 4.3) / 24e6, edge % 2);
  write("t.csv", text);
  CHECK(check_files("signal RG, SHP;", {{path("t.csv").string()}}).summary.sample_period ==
        doctest::Approx(1 / 24e6).scale(0).epsilon(0.03));
}

TEST_CASE_FIXTURE(FormatFolder,
                  "packed files are read from a pipe, and refused if they are damaged or too large") {
  write("board.phi", two_probes);
  const auto error_of = [&](const std::string& command) {
    return run(command + " | phic check board.phi --capture -").err;
  };
  for (const char* name : {"sigrok.sr", "plain.fst", "ltspice_binary.raw"})
    CHECK(error_of("gzip -c " + shell_quoted(sample(name))).find("RG's fall is 10 ns") != std::string::npos);
  CHECK(error_of("head -c 100 " + shell_quoted(sample("plain.vcd.gz"))).find("its gzip data stop short") !=
        std::string::npos);
  CHECK(error_of("head -c 300 " + shell_quoted(sample("sigrok.sr"))).find("its ZIP archive is damaged") !=
        std::string::npos);
  CHECK(run("PATH=/none $(which phic) check board.phi --capture " + shell_quoted(sample("plain.fst")))
            .err.find("install GTKWave") != std::string::npos);
}

TEST_CASE_FIXTURE(FormatFolder, "gzip may not expand without end" * doctest::test_suite("large")) {
  write("board.phi", two_probes);
  must_run("head -c 8000000 /dev/zero | tr '\\0' ' ' | gzip -9 > spaces.gz");
  const Outcome outcome =
      run("cat " + shell_quoted(sample("plain.vcd.gz")) +
          " $(printf 'spaces.gz %.0s' {1..50}) > big.gz; phic check board.phi --capture big.gz");
  CHECK(outcome.status == 2);
  CHECK(outcome.err.find("it expands to over 200 times its size") != std::string::npos);
}

TEST_CASE_FIXTURE(FormatFolder, "the files that ngspice and sigrok really write are read") {
  write("pulse.cir",
        "pulses\nV1 rg 0 PULSE(0 5 4n 2n 2n 8n 40n)\nV2 shp 0 PULSE(5 0 20n 2n 2n 8n 40n)\nR1 rg shp "
        "1k\n.op\n.tran 0.3n 100n\n.end\n");
  must_run(
      "ngspice -b -r binary.raw pulse.cir >/dev/null 2>&1; SPICE_ASCIIRAWFILE=1 ngspice -b -r text.raw "
      "pulse.cir >/dev/null 2>&1");
  for (const char* name : {"binary.raw", "text.raw"}) CHECK(figures({{path(name).string()}}) == "10 16 ");
  must_run("sigrok-cli -i " + shell_quoted(sample("sigrok.sr")) + " -O csv > out.csv; sigrok-cli -i " +
           shell_quoted(sample("sigrok.sr")) + " -o out.sr");
  for (const char* name : {"out.csv", "out.sr"}) CHECK(figures({{path(name).string()}}) == "10 16 ");
}

TEST_CASE_FIXTURE(FormatFolder, "a board may keep its probes' names") {
  const auto width = [](const std::string& probes, const std::string& name,
                        const std::vector<std::string>& maps = {}) {
    return must_say(check_files(two_probes + probes, {{sample(name)}, maps}).findings, "RG's fall")
               .measured.value_or(0) *
           1e9;
  };
  const std::string probes = "probes { RG = \"CH1\"; SHP = none; }";
  CHECK(width(probes, "tek_mso.csv") == doctest::Approx(10));
  CHECK(width(probes, "plain.vcd") == doctest::Approx(10));
  CHECK(width("probes { RG = \"CH2\"; }", "tek_mso.csv", {"RG=!CH2"}) == doctest::Approx(10));
  const auto error = [](const std::string& text) {
    return elaborate::Compilation::from_text("b.phi", "signal RG;" + text, {.board_only = true})
        .diagnostics()
        .at(0)
        .message;
  };
  CHECK(error("probes { RH = \"CH1\"; }") == "there is no line, pin or rail called `RH`");
  CHECK(error("probes { RG = 1; }") == "a probe is a name in quotes, or `none`");
  CHECK(error("probes { RG = none; RG = none; }") == "RG has two probes");
  compile_clean("signal probes; const none = 1;", {.board_only = true});
}

}  // namespace phic::test
