#include "io/solve_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <stdexcept>

namespace folia::core {
namespace {

uLong crc_of(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::string first_line_for(std::string_view rest) {
  return fmt::format("folia solve {:08x} {}\n", crc_of(rest), rest.size());
}

}  // namespace

std::string solve_file_name(const std::string& key) {
  return fmt::format("{:08x}.solve", crc_of(key));
}

void write_solve_file(const Path& file, const std::string& key, const std::string& bytes) {
  const std::string rest = key + '\n' + bytes;
  replace_text(file, first_line_for(rest) + rest);
}

std::optional<std::string> read_solve_file(const Path& file, const std::string& key) {
  if (std::error_code ignored; !is_regular_file(file, ignored)) return std::nullopt;
  const std::string text = read_text(file);
  const std::string_view rest = std::string_view(text).substr(text.find('\n') + 1);
  if (!text.starts_with(first_line_for(rest)))
    throw std::runtime_error(file.string() + " does not match its checksum");
  if (!rest.starts_with(key + '\n')) return std::nullopt;
  return std::string(rest.substr(key.size() + 1));
}

}  // namespace folia::core
