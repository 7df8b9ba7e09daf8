// Hands a command over to the Python package that is installed with the executable.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace folia::app {

std::filesystem::path own_executable();

// A number as an argument for the tools: empty if it was not given.
std::string optional_word(std::optional<double> number);

class PythonTools {
 public:
  // Finds a Python that has the modules. Throws BadInput if none has, or on several ranks.
  PythonTools(std::string command, const std::vector<std::string>& modules);

  // Replaces this process, so that signals and the exit code are the tools' own. They read `input`
  // from standard input.
  [[noreturn]] void execute(const std::vector<std::string>& arguments,
                            const std::string& input = "") const;

 private:
  std::string command_, python_;
};

}  // namespace folia::app
