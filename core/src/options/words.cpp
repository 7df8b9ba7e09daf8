#include "options/words.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace folia::core {
namespace {

std::string with_british_centre(std::string_view text) {
  return replaced(std::string(text), "center", "centre");
}

std::string folded_word(std::string_view text) {
  std::string word = trimmed(text);
  for (char& c : word) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return with_british_centre(word);
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
    }
  return d.back().back();
}

// The bytes of the first character, or 0 if it is a control character or not UTF-8.
std::size_t printable_length(std::string_view text) {
  const auto byte = [&](std::size_t n) {
    return n < text.size() ? static_cast<unsigned char>(text[n]) : 0;
  };
  const int lead = byte(0), next = byte(1);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  if (((lead == 0xC2 || lead == 0xE0) && next < 0xA0) || (lead == 0xED && next > 0x9F) ||
      (lead == 0xF0 && next < 0x90) || (lead == 0xF4 && next > 0x8F))
    return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t n = 1; n < length; ++n)
    if ((byte(n) & 0xC0) != 0x80) return 0;
  return length;
}

}  // namespace

std::string trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 8> spaces{" ",      "\t",     "\n",     "\r",
                                                   "\u00A0", "\u2009", "\u202F", "\u200B"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return std::string(text);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done == 0) return text;
  return result.append(text, done);
}

bool same_key(std::string_view a, std::string_view b) {
  return a.size() == b.size() && with_british_centre(a) == with_british_centre(b);
}

bool same_word(std::string_view a, std::string_view b) { return folded_word(a) == folded_word(b); }

std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string typed = folded_word(word.substr(0, 100));
  const std::size_t tolerated = (typed.size() + 1) / 3;
  std::size_t best = tolerated + 2;
  std::string suggestion;
  for (const std::string& candidate : candidates) {
    const std::string known = folded_word(candidate);
    std::size_t distance = edit_distance(typed, known);
    // A part of a name, or a name with an addition, is the last resort.
    const bool contained =
        std::min(typed.size(), known.size()) >= 3 &&
        (known.find(typed) != std::string::npos || typed.find(known) != std::string::npos);
    if (distance > tolerated) distance = tolerated + (contained ? 1 : 2);
    if (distance < best) best = distance, suggestion = candidate;
  }
  return suggestion.empty() ? "." : "; did you mean \"" + suggestion + "\"?";
}

std::string listed(const std::vector<std::string>& words, std::string_view last_joint) {
  std::string text;
  for (std::size_t n = 0; n < words.size(); ++n) {
    if (n > 0 && n + 1 < words.size()) text += ", ";
    if (n > 0 && n + 1 == words.size()) text.append(" ").append(last_joint).append(" ");
    text += words[n];
  }
  return text;
}

std::string printable(std::string_view text, std::size_t longest) {
  std::string shown;
  while (!text.empty()) {
    if (shown.size() >= longest) return shown + "...";
    const std::size_t length = printable_length(text);
    shown += length > 0 ? text.substr(0, length) : text[0] == '\t' ? " " : "?";
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

bool is_identifier(std::string_view text) {
  const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return !text.empty() && (text[0] < '0' || text[0] > '9') && std::ranges::all_of(text, allowed);
}

}  // namespace folia::core
