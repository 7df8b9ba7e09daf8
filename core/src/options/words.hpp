// Matching what people type against what is declared, and quoting it back safely.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace folia::core {

// Without white space at either end, no-break spaces included.
std::string trimmed(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);

// Keys are compared exactly, but "center" is "centre".
bool same_key(std::string_view a, std::string_view b);
// Choices and plugins' names also ignore letter case and surrounding spaces.
bool same_word(std::string_view a, std::string_view b);

// Such as `; did you mean "spacing"?`, or just "." if no candidate is close.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates);
// Such as "a, b or c".
std::string listed(const std::vector<std::string>& words, std::string_view last_joint);

// Shortened, and with no control characters or broken UTF-8 to upset a terminal.
std::string printable(std::string_view text, std::size_t longest = 100);
bool is_identifier(std::string_view text);

}  // namespace folia::core
