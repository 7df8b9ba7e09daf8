#include "plugins_command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "description/core_options.hpp"
#include "exit_code.hpp"
#include "options/option_text.hpp"
#include "plugins/catalogue.hpp"
#include "print.hpp"
#include "verify/verify_command.hpp"

namespace folia::app {
namespace {

std::string plugin_list(const core::PluginLibraries& libraries) {
  std::size_t width = 0;
  for (const auto& library : libraries) width = std::max(width, library->name().size());
  std::string text;
  for (const core::Role& role : core::roles) {
    std::string lines;
    for (const auto& library : libraries)
      if (library->role().kind == role.kind)
        lines += fmt::format("  {:<{}}  {}\n", library->name(), width, library->help());
    if (!lines.empty()) text += fmt::format("{}\n{}\n", role.name, lines);
  }
  return text.empty() ? "No plugins were found.\n"
                      : text + "`folia plugins NAME` shows a plugin's options.\n";
}

std::string plugin_help(const core::PluginLibrary& library) {
  return fmt::format("{} ({}): {}\n{}\n\n{}", library.name(), library.role().name, library.help(),
                     library.file().string(),
                     library.options().empty()
                         ? "It has no options.\n"
                         : "Options:\n" + core::options_as_text(library.options()));
}

std::string option_reference(const core::PluginLibraries& libraries) {
  std::string text =
      "# Options\n\n"
      "`folia plugins --markdown` writes this page from the declarations.\n"
      "[Run descriptions](run-description.md) explains the format and the units.\n\n"
      "## Core\n\n" +
      core::options_as_markdown(core::core_options());
  for (const core::Role& role : core::roles) {
    text += fmt::format("\n## `{}`\n\n{} {}{}.\n", role.name, role.help,
                        role.required ? "Required" : "Optional", role.list ? "; a list" : "");
    for (const auto& library : libraries) {
      if (library->role().kind != role.kind) continue;
      text += fmt::format("\n### `{}`\n\n{}\n", library->name(), library->help());
      if (!library->options().empty()) text += '\n' + core::options_as_markdown(library->options());
    }
  }
  return text;
}

}  // namespace

int plugins_command(const PluginsArguments& arguments) {
  if (arguments.verify) return verify_command(*arguments.verify, arguments.settings);
  const core::Catalogue catalogue;
  if (arguments.markdown)
    print_result(option_reference(catalogue.load_all()));
  else if (arguments.name.empty())
    print_result(plugin_list(catalogue.load_all()));
  else
    print_result(plugin_help(*catalogue.load(arguments.name)));
  return exit_finished;
}

}  // namespace folia::app
