#include "options/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>

#include "base/errors.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

// JSON starts with an ASCII character, so without a byte-order mark its zero bytes tell.
const char* wide_encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto zero = [&](std::size_t n) { return n < bytes.size() && bytes[n] == '\0'; };
  if (bytes.starts_with("\0\0\xFE\xFF"sv) || (zero(0) && zero(1) && zero(2))) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || (zero(1) && zero(2) && zero(3))) return "UTF-32LE";
  if (bytes.starts_with("\xFE\xFF") || zero(0)) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || zero(1)) return "UTF-16LE";
  return nullptr;
}

std::string converted_to_utf8(std::string bytes, const char* encoding, const std::string& source) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw BadInput(fmt::format("{}: this system cannot read {}; save as UTF-8.", source, encoding));
  std::string text(2 * bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0)
    throw BadInput(fmt::format("{}, line {}: the file starts as {}, but is damaged or not text.",
                               source, 1 + std::ranges::count(text, '\n'), encoding));
  return text;
}

}  // namespace

std::string read_small_file(const std::filesystem::path& file) {
  constexpr std::streamsize limit = 1 << 20;
  const auto refusal = [&](const std::string& cause) {
    return BadInput(fmt::format("{}: {}.", printable(file.string(), 4096), cause));
  };
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) throw refusal("is a folder, not a JSON file");
  std::ifstream stream(file, std::ios::binary);
  std::string bytes(limit + 1, '\0');
  if (!stream || stream.read(bytes.data(), limit + 1).bad())
    throw refusal(std::string("cannot be read: ") + std::strerror(errno));
  if (stream.gcount() > limit) throw refusal("is larger than the limit of 1 MiB");
  bytes.resize(stream.gcount());
  return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& source) {
  std::string text(bytes);
  if (const char* encoding = wide_encoding_of(bytes))
    text = converted_to_utf8(text, encoding, source);
  if (text.find('\0') != std::string::npos)
    throw BadInput(source + ": holds zero bytes, so it is damaged or not a text file.");
  constexpr std::string_view mark = "\uFEFF";
  std::size_t start = 0;
  while (text.compare(start, mark.size(), mark) == 0) start += mark.size();
  return replaced(replaced(text.substr(start), "\r\n", "\n"), "\r", "\n");
}

}  // namespace folia::core
