#include "verify_command.hpp"

#include <unistd.h>

#include <csignal>
#include <optional>

#include "../exit_code.hpp"
#include "../launcher.hpp"
#include "../print.hpp"
#include "added_rates.hpp"
#include "base/log.hpp"
#include "checks.hpp"
#include "gauge_checks.hpp"
#include "options/words.hpp"
#include "plugins/catalogue.hpp"

namespace folia::verify {
namespace {

// Prepared before each call into the plugin, since a signal handler cannot format.
std::string crash_report;

void report_crashes() {
  for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV})
    std::signal(signal, [](int /*signal*/) {
      [[maybe_unused]] const auto written =
          write(STDOUT_FILENO, crash_report.data(), crash_report.size());
      _exit(app::exit_failed);
    });
}

class Verdicts {
 public:
  // Returns whether the check passed.
  bool run(const std::string& name, const std::function<void()>& check) {
    return run_each(name, {{"", nullptr}}, [&](const Kernel& /*none*/) { check(); });
  }

  // One line for each function at fault, or one for all.
  bool run_each(const std::string& name, const std::vector<Kernel>& kernels,
                const std::function<void(const Kernel&)>& check) {
    const int before = faults_;
    for (const Kernel& kernel : kernels) {
      const std::string start =
          "FAULT    " + name + (kernel.name.empty() ? "" : " of ") + kernel.name;
      crash_report = start + ": the plugin crashed\n";
      try {
        check(kernel);
      } catch (const std::exception& error) {
        app::print_result(fmt::format("{}: {}\n", start, core::printable(error.what(), 5000)));
        ++faults_;
      }
    }
    if (faults_ == before && !kernels.empty()) app::print_result("passed   " + name + '\n');
    return faults_ == before;
  }

  int conclude() const {
    app::print_result(faults_ == 0 ? "\nNo fault was found.\n"
                                   : fmt::format("\nFaults found: {}.\n", faults_));
    return faults_ == 0 ? app::exit_finished : app::exit_failed;
  }

 private:
  int faults_ = 0;
};

void require_help(const Options& options) {
  for (const Option& option : options) {
    require(!option.help.empty(), "its option \"{}\" has no help", option.name);
    require((option.flags & FOLIA_REQUIRED) == 0 || option.default_json.empty(),
            "its option \"{}\" is required, yet has a default", option.name);
    require_help(option.members);
  }
}

std::filesystem::path file_of(const std::string& plugin) {
  if (plugin.find('/') == std::string::npos && !plugin.ends_with(".so"))
    return core::Catalogue().load(plugin)->file();
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(plugin, ignored) || !plugin.ends_with(".so"))
    throw core::BadInput(core::printable(plugin, 4096) +
                         " is not a plugin's file; give one such as build/NAME.so.");
  return plugin;
}

void check_behaviour(const Subject& subject, Verdicts& verdicts) {
  using core::Kind;
  const Kind kind = subject.library().role().kind;
  if (kind == Kind::eos) verdicts.run("thermodynamics", [&] { check_eos(subject); });
  if (subject.library().interfaces().hot_eos)
    verdicts.run("hot matter", [&] { check_hot_eos(subject); });

  const std::vector<Kernel> kernels = kernels_of(subject);
  State state;
  const Probe probe{subject, state};
  const auto each = [&](const char* name, void (*check)(const Kernel&, const Probe&)) {
    return verdicts.run_each(name, kernels, [&](const Kernel& kernel) { check(kernel, probe); });
  };
  // The other checks would only repeat a fault in these two.
  if (!kernels.empty() && !verdicts.run("start", [&] { state = wavy_state(subject); })) return;
  if (!each("results", check_results)) return;
  each("reach", check_reach);
  each("tiling", check_tiling);
  if (subject.description.grid.symmetry != core::Symmetry::none)
    each("parities", check_parities);
  else
    app::print_result("skipped  parities: this run allows no grid.symmetry\n");

  if (kind == Kind::damping) verdicts.run("signs", [&] { check_damping_signs(probe); });
  if (kind == Kind::gauge) {
    verdicts.run("signs", [&] { check_gauge_signs(probe); });
    verdicts.run("flat space", [&] { check_gauge_in_flat_space(subject); });
  }
  if (subject.library().role().has_initial_fields())
    verdicts.run("metric", [&] { check_initial_metric(kernels.front(), probe); });
  if (subject.library().role().evolves_fields())
    verdicts.run("flat space", [&] { check_flat_space(subject); });
  if (kind == Kind::formulation || kind == Kind::hydro)
    verdicts.run("round trip", [&] { check_round_trip(probe); });
  if (kind == Kind::boundary) verdicts.run("layers", [&] { check_boundary(probe); });
  if (subject.library().interfaces().source)
    verdicts.run("adding", [&] { check_sources_add(probe); });
  verdicts.run("restart", [&] { check_restart(subject); });
}

}  // namespace
}  // namespace folia::verify

int folia::app::verify_command(const std::string& plugin,
                               const std::vector<std::string>& settings) {
  using namespace verify;
  if (read_launch().tasks > 1)
    throw core::BadInput("start `folia plugins --verify` without mpirun or srun.");
  const std::filesystem::path file = file_of(plugin);
  const std::vector<core::Override> overrides = core::parse_overrides(settings);
  // Plugins are created many times over, and would say the same each time.
  core::log::silence();
  report_crashes();

  Verdicts verdicts;
  std::optional<core::PluginLibrary> library;
  verdicts.run("declarations", [&] {
    library.emplace(file);
    require(!library->help().empty(), "it has no help");
    require_help(library->options());
  });
  if (!library) return verdicts.conclude();

  std::optional<Subject> subject;
  crash_report = "FAULT    create: the plugin crashed\n";
  try {
    subject.emplace(*library, overrides);
  } catch (const core::BadInput& error) {
    fmt::print(stderr,
               "error: the trial run cannot start: {}\nIf the plugin needs options or other "
               "plugins, give them with --set, as for `folia run`.\n",
               error.what());
    return exit_bad_input;
  }
  check_behaviour(*subject, verdicts);
  crash_report = "FAULT    destroy: the plugin crashed\n";
  subject.reset();
  return verdicts.conclude();
}
