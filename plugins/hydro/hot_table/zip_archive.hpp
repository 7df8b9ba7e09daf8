// The files in a zip archive, read without unpacking it.
#pragma once

#include "../eos/text_lines.hpp"

namespace folia::eos {

// The one file of this name, in any folder and letter case. Throws if there is none, or several.
TextSource open_in_zip(const std::string& archive, const std::string& name);

}  // namespace folia::eos
