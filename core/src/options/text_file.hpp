// Small text files, in whichever form of Unicode an editor saved them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace folia::core {

// The bytes of a file or a pipe of at most 1 MiB. Throws BadInput.
std::string read_small_file(const std::filesystem::path& file);

// UTF-8 without a byte-order mark, and with \n for every line end. Throws BadInput.
std::string decode_text(std::string_view bytes, const std::string& source);

}  // namespace folia::core
