#include "text_lines.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>
#include <sstream>
#include <utility>

namespace folia::eos {
namespace {

std::optional<double> parse_number(std::string_view word) {
  const char *first = word.data() + (word[0] == '+' ? 1 : 0), *last = word.data() + word.size();
  double value = 0;
  const auto [end, error] = std::from_chars(first, last, value);
  if (end != last && (*end == 'D' || *end == 'd'))
    return parse_number(std::string(word).replace(end - word.data(), 1, "e"));
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

// How many numbers the text holds; none if it holds anything else.
std::size_t count_numbers(const std::string& text) {
  std::istringstream words(text);
  std::size_t count = 0;
  for (std::string word; words >> word; ++count)
    if (!parse_number(word)) return 0;
  return count;
}

// What spreadsheets and typeset papers do to a row of numbers.
void find_misspelling(std::string text, TextLine& line) {
  struct Respelling {
    const char *from, *to, *fault;
  };
  std::string faults;
  const auto respell = [&](const Respelling& change) {
    if (text.find(change.from) == std::string::npos) return;
    boost::replace_all(text, change.from, change.to);
    faults += (faults.empty() ? "" : ", and ") + std::string(change.fault);
  };
  respell({"\u2212", "-", "a Unicode minus sign (write -)"});
  respell({"\u2013", "-", "a Unicode dash for a minus sign (write -)"});
  respell({"\u00a0", " ", "a no-break space (write a plain one)"});
  respell({"\u202f", " ", "a narrow no-break space (write a plain one)"});
  respell({"\"", "", "quotation marks (leave them out)"});
  respell({";", " ", "semicolons between its columns (write spaces)"});
  if (text.find('.') == std::string::npos &&
      count_numbers(boost::replace_all_copy(text, ",", ".")) > 0)
    respell({",", ".", "a decimal comma (write a point)"});
  respell({",", " ", "commas between its columns (write spaces)"});
  line.misspelt_numbers = count_numbers(text);
  if (line.misspelt_numbers > 0) line.misspelling = faults;
}

// Reuses the line's memory, since a hot table has millions.
void parse_line(std::string_view content, TextLine& line) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  content = content.substr(0, content.find('#'));
  line.numbers.clear();
  line.stray.clear();
  line.misspelling.clear();
  line.misspelt_numbers = 0;
  for (auto end = content.begin();;) {
    const auto start = std::find_if_not(end, content.end(), is_space);
    if (start == content.end()) return;
    end = std::find_if(start, content.end(), is_space);
    const std::string_view word(start, end);
    const std::optional<double> number = parse_number(word);
    if (!number) {
      line.stray = word.substr(0, 40);
      return find_misspelling(std::string(content), line);
    }
    line.numbers.push_back(*number);
  }
}

}  // namespace

std::string TextLine::stray_fault() const {
  return '"' + stray + "\" is not a finite number" +
         (misspelling.empty() ? "" : ": the line has " + misspelling);
}

void TextLine::require_numbers(std::size_t count, const std::string& meaning) const {
  if (numbers.size() >= count) return;
  refuse("expected " + meaning + ", but " +
         (stray.empty() ? "the line ends after " + std::to_string(numbers.size()) + " numbers"
                        : stray_fault()));
}

TextSource open_text(const std::string& file) {
  const auto stream = std::make_shared<std::ifstream>(file, std::ios::binary);
  const auto fail = [file] {
    throw std::runtime_error("cannot read " + file + ": " + std::strerror(errno));
  };
  if (!*stream) fail();
  return {file, [=](std::span<char> to) {
            if (stream->read(to.data(), std::ssize(to)).bad()) fail();
            return static_cast<std::size_t>(stream->gcount());
          }};
}

void for_each_line(const TextSource& source, const std::function<void(const TextLine&)>& take) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  TextLine line{};
  std::string content;
  long line_number = 0;
  const auto end_line = [&] {
    if (++line_number == 1 && content.starts_with(byte_order_mark))
      content.erase(0, byte_order_mark.size());
    parse_line(content, line);
    content.clear();
    line.place.assign(source.name).append(", line ").append(std::to_string(line_number));
    if (!line.numbers.empty() || !line.stray.empty()) take(line);
  };

  std::vector<char> buffer(1 << 16);
  bool after_return = false;
  while (const std::size_t count = source.read(buffer))
    for (const char *next = buffer.data(), *last = next + count; next != last;) {
      if (std::exchange(after_return, false) && *next == '\n') ++next;
      const char* end =
          std::find_if(next, last, [](char c) { return c == '\n' || c == '\r' || c == 0; });
      content.append(next, end);
      if (end == last) break;
      if (*end == 0)
        throw std::runtime_error(source.name +
                                 " is binary or UTF-16; save it as ASCII or UTF-8 text");
      end_line();
      after_return = *end == '\r';
      next = end + 1;
    }
  end_line();
}

std::vector<TextLine> read_lines(const std::string& file) {
  std::vector<TextLine> lines;
  for_each_line(open_text(file), [&](const TextLine& line) { lines.push_back(line); });
  return lines;
}

}  // namespace folia::eos
