// Copies templates/common and templates/KIND, with the name put in.
#include "new_plugin_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "base/errors.hpp"
#include "exit_code.hpp"
#include "installation.hpp"
#include "io/files.hpp"
#include "io/first_rank.hpp"
#include "options/words.hpp"
#include "plugins/roles.hpp"
#include "print.hpp"

namespace folia::app {
namespace {

std::string known_kind(const std::string& word) {
  const std::vector<std::string> kinds = core::role_names();
  for (const std::string& kind : kinds)
    if (core::same_word(word, kind)) return kind;
  throw core::BadInput(fmt::format("there is no kind of plugin \"{}\"{} The kinds are {}.",
                                   core::printable(word), core::did_you_mean(word, kinds),
                                   core::listed(kinds, "and")));
}

void check_new_name(const std::string& name) {
  const auto require = [&](bool holds, const char* fault) {
    if (!holds)
      throw core::BadInput(
          fmt::format("a new plugin cannot be called \"{}\": {}.", core::printable(name), fault));
  };
  require(core::is_identifier(core::replaced(name, "-", "_")) && name.size() <= 100 &&
              std::isalpha(static_cast<unsigned char>(name[0])) != 0,
          "a name starts with a letter, and has at most 100 letters, digits, _ and -");
  constexpr std::array cmake_targets{"all",  "clean",      "help",       "install",      "package",
                                     "test", "preinstall", "edit_cache", "rebuild_cache"};
  require(std::ranges::count(cmake_targets, name) == 0, "CMake reserves that name");
  require(!exists(installation_prefix() / "lib/folia/plugins" / (name + ".so")),
          "Folia has a plugin of that name");
  require(!exists(symlink_status(core::Path(name))),
          "the working directory already holds something of that name");
}

// From each file's name to its text.
std::map<std::string, std::string> project_files(const std::string& kind, const std::string& name) {
  std::map<std::string, std::string> files;
  std::string targets;
  for (const std::string& part : {std::string("common"), kind}) {
    const core::Path folder = shared_folder() / "templates" / part;
    if (!is_directory(folder))
      throw std::runtime_error("this installation is incomplete: it lacks " + folder.string());
    for (const std::string& source : core::names_in(folder)) {
      const core::Path file = core::replaced(source, "NAME", name);
      files[file] = core::replaced(core::read_text(folder / source), "@NAME@", name);
      if (file.extension() == ".cpp")
        targets += fmt::format("folia_add_plugin({} {})\n", file.stem().string(), file.string());
    }
  }
  std::string& lists = files.at("CMakeLists.txt");
  lists = core::replaced(core::replaced(lists, "@PLUGINS@\n", targets), "@PREFIX@",
                         installation_prefix().string());
  return files;
}

void write_project(const std::string& kind, const std::string& name) {
  check_new_name(name);
  const std::map<std::string, std::string> files = project_files(kind, name);
  // Fails if another process has made the folder meanwhile, which must then be left alone.
  if (!create_directory(core::Path(name))) throw core::BadInput(name + " exists already.");
  try {
    for (const auto& [file, text] : files) core::write_text(core::Path(name) / file, text);
  } catch (const std::exception&) {
    core::remove_tree(name);
    throw;
  }
}

}  // namespace

int new_plugin_command(const NewPluginArguments& arguments) {
  const std::string kind = known_kind(arguments.kind);
  core::on_first_rank([&] { write_project(kind, arguments.name); });
  print_result(
      fmt::format("The {0} plugin {1} is in {1}/{1}.cpp. To build, test and run it:\n\n"
                  "  cd {1}\n"
                  "  cmake -B build && cmake --build build\n"
                  "  ctest --test-dir build --output-on-failure\n"
                  "  folia run run.json\n",
                  kind, arguments.name));
  return exit_finished;
}

}  // namespace folia::app
