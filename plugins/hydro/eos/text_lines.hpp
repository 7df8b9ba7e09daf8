// Lines of numbers, as Fortran programs and text editors write them.
#pragma once

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace folia::eos {

struct TextLine {
  std::string place;             // the file and line, for messages
  std::vector<double> numbers;   // those that begin the line
  std::string stray;             // the first word that is no finite number, if there is one
  std::string misspelling;       // what keeps the line from being a row of numbers, if that is all
  std::size_t misspelt_numbers;  // how many it would then hold

  bool looks_like_row() const { return numbers.size() > 1 || misspelt_numbers > 1; }
  std::string stray_fault() const;
  // `meaning` says what they are.
  void require_numbers(std::size_t count, const std::string& meaning) const;

  [[noreturn]] void refuse(const std::string& reason) const {
    throw std::runtime_error(place + ": " + reason);
  }
};

// A text that is read once, from a file or an archive.
struct TextSource {
  std::string name;
  std::function<std::size_t(std::span<char>)> read;  // returns the bytes read; zero at the end
};

TextSource open_text(const std::string& file);

// Leaves out blank lines, and whatever follows a #.
void for_each_line(const TextSource& source, const std::function<void(const TextLine&)>& take);
std::vector<TextLine> read_lines(const std::string& file);

}  // namespace folia::eos
