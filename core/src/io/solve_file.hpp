// A file with the result of a solve, and the key that says what was solved.
#pragma once

#include <optional>
#include <string>

#include "io/files.hpp"

namespace folia::core {

// Keys may share a name, since the file holds its own.
std::string solve_file_name(const std::string& key);

// The key is one line.
void write_solve_file(const Path& file, const std::string& key, const std::string& bytes);

// Nothing if the file is absent or has another key. Throws if it is damaged or unreadable.
std::optional<std::string> read_solve_file(const Path& file, const std::string& key);

}  // namespace folia::core
