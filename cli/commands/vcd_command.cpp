#include <fmt/core.h>

#include "backends/flags.hpp"
#include "backends/vcd/save_file.hpp"
#include "backends/vcd/vcd.hpp"
#include "cli/design_input.hpp"
#include "cli/limits.hpp"
#include "cli/outputs.hpp"
#include "cli/run_time_flags.hpp"
#include "cli/terminal.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

vcd::VcdRequest vcd_request(elaborate::Compilation& compilation, const Arguments& arguments) {
  const Design& design = *compilation.design();
  vcd::VcdRequest request{design, chosen_mode(design, arguments), chosen_binding(compilation, arguments)};
  if (const auto cycles = arguments.one("--cycles")) request.cycles = whole_flag("--cycles", *cycles, 1);
  if (const auto from = arguments.one("--from"))
    request.from = time_flag(compilation, "--from", *from, request.binding);
  if (const auto to = arguments.one("--to"))
    request.to = time_flag(compilation, "--to", *to, request.binding);
  request.analog = arguments.has("--analog");
  return request;
}

void refuse_large_vcd(const vcd::VcdRequest& request) {
  const double size = vcd::vcd_size(request);
  if (size <= limits::unforced_vcd_bytes) return;
  std::vector<std::string> ways{"--from and --to"};
  if (request.cycles > 1) ways.emplace_back("fewer --cycles");
  if (!request.design.inputs.empty()) ways.emplace_back("--set");
  if (request.binding.is_waiting()) ways.emplace_back("a shorter --wait");
  if (request.analog) ways.emplace_back("no --analog");
  throw UsageError(fmt::format("the VCD would be {}{}, which is over {}; narrow it with {}, or give --force",
                               request.analog ? "about " : "", format_si(size, "B"),
                               format_si(limits::unforced_vcd_bytes, "B"), join_words(ways, "or")));
}

ExitStatus run_vcd(const Arguments& arguments) {
  const std::string path = arguments.all("--output").front();
  if (arguments.one("--gtkw") == path) throw UsageError("--gtkw and -o must name different files");
  return with_design(arguments, [&](elaborate::Compilation& compilation, const review::Review& /*review*/) {
    const vcd::VcdRequest request = vcd_request(compilation, arguments);
    if (!arguments.has("--force")) refuse_large_vcd(request);

    Outputs outputs(files_read(compilation.sources()));
    if (const auto save_path = arguments.one("--gtkw")) {
      outputs.write(*save_path, vcd::gtkwave_save_file(request, path, *save_path));
    }
    ProgressLine progress("writing");
    vcd::write_vcd(request, outputs.open(path), progress.callback());
    outputs.commit();
  });
}

}  // namespace

Command vcd_command() {
  return {.name = "vcd",
          .summary = "Write the waveform as a VCD file",
          .examples = {"phic vcd camera.phi -o frame.vcd",
                       "phic vcd camera.phi -o line.vcd --from 1ms --to 1.05ms --analog --gtkw line.gtkw"},
          .parameters = design_parameters({
              output_parameter("OUT.vcd", "The file to write"),
              mode_parameter(),
              {.name = "--cycles",
               .value = "N",
               .help = "How many to play; by default one, or what the window needs"},
              {.name = "--from", .value = "TIME", .help = "Start at this time after reset"},
              {.name = "--to", .value = "TIME", .help = "End at this time after reset"},
              set_parameter(),
              wait_parameter(),
              {.name = "--analog", .help = "Add each pin's volts"},
              {.name = "--gtkw", .value = "OUT.gtkw", .help = "Also write a GTKWave save file"},
              {.name = "--force", .help = "Write a file that is over 8 GB"},
          }),
          .run = run_vcd};
}

}  // namespace phic
