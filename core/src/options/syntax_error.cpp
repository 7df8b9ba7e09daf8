#include "options/syntax_error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "options/words.hpp"

namespace folia::core {
namespace {

constexpr const char* json_blanks = " \t\n";

std::string with_blank_comments(std::string_view text) {
  std::string code(text);
  bool quoted = false;
  for (std::size_t n = 0; n < code.size(); ++n) {
    if (code[n] == '"') quoted = !quoted;
    if (quoted && code[n] == '\\') ++n;
    if (quoted || (code.compare(n, 2, "//") != 0 && code.compare(n, 2, "/*") != 0)) continue;
    const std::string_view closer = code[n + 1] == '/' ? "\n" : "*/";
    const std::size_t end = std::min(code.find(closer, n + 2), code.size()) + closer.size();
    for (; n < std::min(end, code.size()); ++n)
      if (code[n] != '\n') code[n] = ' ';
    --n;
  }
  return code;
}

struct Mistake {
  std::size_t offset;
  std::string cause;
};

// The text around the character at which the parser stopped.
class Surroundings {
 public:
  Surroundings(std::string_view text, std::size_t offset, std::string_view complaint)
      : code_(with_blank_comments(text)), complaint_(complaint), at_(offset), start_(offset) {
    // A parser that meets an unfinished word stops just after it.
    if (in_word(at_) || says("invalid literal") || says("invalid number"))
      while (in_word(start_ - 1)) --start_;
    std::size_t end = start_;
    while (in_word(end)) ++end;
    word_ = code_.substr(start_, end - start_);
    if (start_ > 0) previous_ = code_.find_last_not_of(json_blanks, start_ - 1);
  }

  bool blank() const { return code_.find_first_not_of(json_blanks) == std::string::npos; }
  bool looks_like_cactus() const {
    return !trimmed(code_).starts_with('{') && (code_.find("::") != std::string::npos ||
                                                code_.find("ActiveThorns") != std::string::npos);
  }

  Mistake mistake() const {
    if (says("missing closing '*/'")) return {at_, "a /* comment is never closed"};
    if (is_one_of(at_, "]}") && word_.empty() && is_one_of(previous_, ","))
      return {previous_, "remove the trailing comma before the closing bracket"};
    for (const auto finder :
         {&Surroundings::in_string, &Surroundings::in_character, &Surroundings::in_number})
      if (const char* cause = (this->*finder)()) return {at_, cause};
    return {at_, in_structure()};
  }

 private:
  bool says(std::string_view part) const { return complaint_.find(part) != std::string::npos; }
  bool is_one_of(std::size_t n, std::string_view set) const {
    return n < code_.size() && set.find(code_[n]) != std::string::npos;
  }
  bool is_digit(std::size_t n) const { return is_one_of(n, "0123456789"); }
  bool in_word(std::size_t n) const {
    return n < code_.size() &&
           (std::isalnum(static_cast<unsigned char>(code_[n])) != 0 || is_one_of(n, "_.+-"));
  }
  bool starts_here(std::initializer_list<std::string_view> texts) const {
    return std::ranges::any_of(
        texts, [&](std::string_view text) { return code_.compare(at_, text.size(), text) == 0; });
  }
  // Whether a curly quote ends the string that the parser has just read or is still in.
  bool closed_by_curly_quote() const {
    const std::size_t last = is_one_of(previous_, "\"") ? previous_ : at_;
    const std::size_t open = last == 0 ? 0 : std::min(code_.rfind('"', last - 1), last);
    return code_.substr(open, last - open).find("”") != std::string::npos;
  }

  const char* in_string() const {
    if (starts_here({"“", "”", "„", "‘", "’", "«", "»"}) || closed_by_curly_quote())
      return "replace the curly quotes with straight ones (\")";
    if (says("ill-formed UTF-8")) return "the text is in a legacy encoding; save it as UTF-8";
    if (says("after backslash") || says("'\\u' must") || says("surrogate"))
      return "a backslash starts an escape; write / in paths, or \\\\";
    if (says("invalid string") && is_one_of(at_, "\t")) return "text may not hold a tab";
    if (says("invalid string")) return "a closing quote is missing";
    return nullptr;
  }

  const char* in_character() const {
    if (starts_here({"'"})) return "use double quotes (\"), not single ones";
    if (starts_here({"#", "%", "!"})) return "a comment starts with // or /*";
    if (starts_here({"="})) return "put a colon, not =, after a key";
    if (starts_here({"`"})) return "remove the Markdown fence, and keep only the JSON within it";
    if (starts_here({"\u2212", "\u2013"})) return "replace the typeset minus sign with -";
    if (starts_here({"\u00A0", "\u2009", "\u202F", "\u200B", "\uFEFF"}))
      return "replace the no-break or invisible space with a plain one";
    return nullptr;
  }

  const char* in_number() const {
    const bool sign = is_one_of(start_, "+-");
    for (const char* name : {"nan", "inf", "infinity"})
      if (same_word(word_.substr(sign ? 1 : 0), name))
        return "NaN and infinity are not allowed; give a finite number";
    if (says("overflow")) return "the number is too large for double precision";
    if (is_one_of(at_, "dD") && is_one_of(at_ - 1, "0123456789.") &&
        is_one_of(at_ + 1, "0123456789+-"))
      return "write the exponent with e, not with Fortran's d";
    if (is_digit(start_) && is_one_of(start_ - 1, ",") && is_digit(start_ - 2))
      return "a number takes a decimal point, and no decimal comma or thousands separator";
    const bool letter = at_ < code_.size() && in_word(at_) && !is_one_of(at_, "0123456789.+-");
    if (letter && (is_digit(start_) || is_digit(previous_)) && !says("invalid number"))
      return "put a number and its unit in quotes together, as in \"7.1 ms\"";
    if (is_one_of(start_, "0123456789.+-") &&
        (says("invalid") ||
         (is_one_of(start_ + (sign ? 1 : 0), "0") && is_one_of(previous_, ":,["))))
      return "write a number as 0.5, -2 or 1e-3: no plus sign, leading zero or bare point";
    return nullptr;
  }

  const char* in_structure() const {
    if (says("unexpected end of input")) return "the file ends before every bracket is closed";
    if (says("; expected end of input")) return "more text follows the last closing bracket";
    if (same_word(word_, "true") || same_word(word_, "false"))
      if (says("invalid literal")) return "write true and false in lower case";
    if (!word_.empty() && says("invalid literal")) return "keys and text need double quotes";
    if (says("; expected ':'")) return "a colon is missing after the key";
    if (is_one_of(at_, ",")) return "a comma is doubled, or a value is missing before it";
    if (says("; expected string literal")) return "a key in double quotes is needed here";
    if (says("while parsing value")) return "a value is needed here";
    if (is_one_of(at_, "]}")) return "this bracket does not match the one that is open";
    if (says("invalid")) return "this character cannot stand outside quotes";
    return "a comma is missing before this entry";
  }

  std::string code_;
  std::string_view complaint_;
  std::size_t at_, start_;
  std::size_t previous_ = std::string::npos;  // the last character of the token before
  std::string word_;
};

}  // namespace

std::string explain_syntax_error(std::string_view text, std::size_t offset,
                                 std::string_view complaint, const std::string& source) {
  // The parser also quotes the user's text, which must not be mistaken for its verdict.
  const std::size_t quote = std::min(complaint.find("; last read"), complaint.size());
  const std::size_t expectation = std::min(complaint.rfind("; expected"), complaint.size());
  const std::string verdict = std::string(complaint.substr(0, quote))
                                  .append(complaint.substr(std::max(quote, expectation)));
  const Surroundings surroundings(text, std::min(offset, text.size()), verdict);
  if (surroundings.blank()) return source + ": the file is empty, or holds only comments.";
  if (surroundings.looks_like_cactus())
    return source + ": this looks like a Cactus .par file. Folia reads JSON; see its examples.";

  const Mistake mistake = surroundings.mistake();
  const std::string_view before =
      text.substr(0, std::min(mistake.offset, text.find_last_not_of(json_blanks)));
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t column = before.size() - line_start;
  const std::string_view shown = text.substr(column > 70 ? before.size() - 70 : line_start);
  return fmt::format("{}, line {}, column {}: {}.\n    {}{}", source,
                     1 + std::ranges::count(before, '\n'), column + 1, mistake.cause,
                     column > 70 ? "..." : "",
                     printable(trimmed(shown.substr(0, shown.find('\n')))));
}

}  // namespace folia::core
