// The table of commands. Only this file sees CLI11, which is slow to compile. A command is a
// function of a plain struct, in a file of its own, that returns an exit code.
#include "command_line.hpp"

#include <CLI/CLI.hpp>
#include <functional>
#include <memory>

#include "base/communicator.hpp"
#include "base/errors.hpp"
#include "campaign_command.hpp"
#include "check_command.hpp"
#include "eccentricity_command.hpp"
#include "exit_code.hpp"
#include "movie_command.hpp"
#include "new_plugin_command.hpp"
#include "options/words.hpp"
#include "plugins_command.hpp"
#include "report_command.hpp"
#include "run_command.hpp"
#include "schema_command.hpp"
#include "waveform_command.hpp"

namespace folia::app {
namespace {

class Commands {
 public:
  template <class Arguments>
  struct Command {
    CLI::App& flags;
    Arguments& arguments;
  };

  Commands() {
    app_.set_version_flag("--version", "Folia " FOLIA_VERSION);
    app_.require_subcommand(1);
  }

  template <class Arguments>
  Command<Arguments> add(const char* name, const char* help, int (*command)(const Arguments&)) {
    const auto arguments = std::make_shared<Arguments>();
    names_.emplace_back(name);
    CLI::App* flags = app_.add_subcommand(name, help);
    flags->callback([=, this] { chosen_ = [=] { return command(*arguments); }; });
    return {*flags, *arguments};
  }

  int execute(int argc, const char* const* argv) {
    if (argc < 2) throw core::BadInput("give a command.\n" + app_.help());
    const std::string word = argv[1];
    if (!word.starts_with('-') && std::ranges::count(names_, word) == 0)
      throw core::BadInput("there is no command \"" + core::printable(word) + '"' +
                           core::did_you_mean(word, names_) + " The commands are " +
                           core::listed(names_, "and") + '.');
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      return core::ranks::self() == 0 ? app_.exit(request) : exit_finished;
    } catch (const CLI::ParseError& error) {
      const std::string command = word.starts_with('-') ? "" : word + ' ';
      throw core::BadInput(core::printable(error.what(), 1000) + "; see `folia " + command +
                           "--help`.");
    }
    return chosen_();
  }

 private:
  CLI::App app_{"Evolves Einstein's equations with relativistic fluids.", "folia"};
  std::vector<std::string> names_;
  std::function<int()> chosen_;
};

CLI::Option* add_set_flag(CLI::App& flags, std::vector<std::string>& settings) {
  return flags.add_option("--set", settings, "Change one setting; may be repeated")
      ->type_name("KEY.PATH=VALUE")
      ->allow_extra_args(false);
}

// FILE and --set.
template <class Arguments>
void add_description_flags(CLI::App& flags, Arguments& arguments) {
  flags.add_option("FILE", arguments.file, "The run description")->required();
  add_set_flag(flags, arguments.settings);
}

void add_from_flag(CLI::App& flags, std::string& source, const char* help) {
  // An unset variable of a job script must not start the run at t = 0.
  const auto is_named = [](const std::string& path) { return path.empty() ? "it is empty" : ""; };
  flags.add_option("--from", source, help)->type_name("CHECKPOINT")->check(is_named);
}

void add_run(Commands& commands) {
  auto [flags, arguments] = commands.add("run", "Evolve a run description", run_command);
  add_description_flags(flags, arguments);
  flags.add_option("--output", arguments.output, "The output folder; by default runs/NAME")
      ->type_name("DIR");
  add_from_flag(flags, arguments.source,
                "Branch from this checkpoint, or from the newest in this run's folder");
  CLI::Option* resume = flags.add_flag("--resume", arguments.resume,
                                       "Continue from the newest checkpoint, if there is one");
  flags.add_flag("--overwrite", arguments.overwrite, "Replace the run that the folder holds")
      ->excludes(resume);
}

void add_check(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "check", "Validate a run description and print its size; evolve nothing", check_command);
  add_description_flags(flags, arguments);
  add_from_flag(flags, arguments.source, "Also check that the run can branch from this");
  flags.add_option("--ranks", arguments.ranks, "Also print the efficiency on this many ranks")
      ->check(CLI::Range(1, 1 << 16));
}

void add_plugins(Commands& commands) {
  auto [flags, arguments] =
      commands.add("plugins", "List the plugins, or one plugin's options", plugins_command);
  CLI::Option* name = flags.add_option("NAME", arguments.name, "A plugin");
  CLI::Option* verify =
      flags.add_option("--verify", arguments.verify, "Check a plugin's declarations and behaviour")
          ->type_name("PATH")
          ->excludes(name);
  add_set_flag(flags, arguments.settings)->needs(verify);
  flags.add_flag("--markdown", arguments.markdown, "Print the reference of all options")
      ->excludes(name)
      ->excludes(verify);
}

void add_new_plugin(Commands& commands) {
  auto [flags, arguments] =
      commands.add("new-plugin", "Write a working plugin project into ./NAME", new_plugin_command);
  flags
      .add_option("KIND", arguments.kind,
                  "formulation, gauge, damping, boundary, source, hydro, matter, eos, "
                  "initial_data, perturbation or analysis")
      ->required();
  flags.add_option("NAME", arguments.name, "The new plugin's name")->required();
}

void add_campaign(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "campaign", "Carry out the runs of a campaign, or go on with them", campaign_command);
  flags.add_option("FILE", arguments.file, "The campaign")->required();
  flags.add_option("--output", arguments.output, "The folder for all runs; runs/NAME by default")
      ->type_name("DIR");
  flags.add_option("--jobs", arguments.jobs, "The most runs at a time; by default all that fit")
      ->check(CLI::Range(1, 1 << 16));
  flags.add_flag("--dry-run", arguments.dry_run, "List the runs and their cost; write nothing");
  flags.add_flag("--slurm", arguments.slurm, "Submit the runs to Slurm as a job array");
}

void add_report(Commands& commands) {
  auto [flags, arguments] =
      commands.add("report", "Write DIR/report.html for a run or a campaign", report_command);
  flags.add_option("DIR", arguments.folder, "The output folder")->required();
  flags.add_option("--cutoff", arguments.cutoff, "The strain's cut-off frequency for m = 2, in Hz");
}

void add_eccentricity(Commands& commands) {
  auto [flags, arguments] =
      commands.add("eccentricity", "Measure a binary's eccentricity, and describe a rounder orbit",
                   eccentricity_command);
  flags.add_option("DIR", arguments.folder, "The output folder")->required();
  flags.add_option("--from", arguments.start, "The fit's first time; by default half an orbit");
  flags.add_option("--until", arguments.end, "Its last time; by default three orbits later");
}

void add_waveform(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "waveform", "Write a run's strain at infinity, and what follows from it", waveform_command);
  flags.add_option("DIR", arguments.folder, "The output folder")->required();
  CLI::Option* format = flags.add_option("--format", arguments.format, "Also write this format");
  format->check(CLI::IsMember({"lvk", "core"}));
  flags.add_option("--cutoff", arguments.cutoff, "The cut-off frequency for m = 2, in Hz");
  flags.add_option("--radii", arguments.radii, "The spheres to use; by default all that serve");
  flags.add_option("--order", arguments.order, "Of the fit in 1/r; 0 takes the outermost sphere");
  flags.add_option("--adm-mass", arguments.adm_mass, "By default what the run recorded");
  flags.add_option("--masses", arguments.masses, "Of the two bodies in isolation")
      ->expected(2)
      ->needs(format);
}

void add_movie(Commands& commands) {
  auto [flags, arguments] =
      commands.add("movie", "Make an MP4 or a GIF of a field in a plane", movie_command);
  flags.add_option("DIR", arguments.folder, "The output folder")->required();
  flags.add_option("--field", arguments.field, "A stored component; by default rho or alpha");
  flags.add_option("--plane", arguments.plane, "By default the first that is stored")
      ->check(CLI::IsMember({"xy", "xz", "yz"}));
  flags.add_option("--output", arguments.output, "A name that ends in .mp4 or .gif")
      ->type_name("FILE");
  flags.add_option("--half-width", arguments.half_width, "Of the view, in code units");
  flags.add_option("--fps", arguments.frames_per_second, "Frames a second")
      ->check(CLI::Range(1, 50))
      ->capture_default_str();
}

}  // namespace

int execute_command_line(int argc, const char* const* argv) {
  Commands commands;
  add_run(commands);
  add_check(commands);
  add_campaign(commands);
  add_report(commands);
  add_waveform(commands);
  add_eccentricity(commands);
  add_movie(commands);
  add_plugins(commands);
  add_new_plugin(commands);
  commands.add("schema", "Print a JSON Schema of run descriptions, for editors", schema_command);
  return commands.execute(argc, argv);
}

}  // namespace folia::app
