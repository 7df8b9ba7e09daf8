#include "plugins/library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <boost/dll/shared_library.hpp>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "base/errors.hpp"
#include "base/processor.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

template <class Record>
bool read_elf_record(std::istream& stream, std::size_t offset, Record& record) {
  stream.seekg(static_cast<std::streamoff>(offset));
  return static_cast<bool>(stream.read(reinterpret_cast<char*>(&record), sizeof record));
}

// The contents of a section, or nothing.
std::string read_section(std::istream& stream, const ElfW(Ehdr) & header, const std::string& name) {
  const auto contents = [&](const ElfW(Shdr) & section) {
    constexpr std::size_t longest = 1 << 20;
    std::string bytes(std::min<std::size_t>(section.sh_size, longest), '\0');
    stream.seekg(static_cast<std::streamoff>(section.sh_offset));
    return stream.read(bytes.data(), std::ssize(bytes)) ? bytes : std::string();
  };
  ElfW(Shdr) section{};
  const auto move_to = [&](std::size_t n) {
    return n < header.e_shnum &&
           read_elf_record(stream, header.e_shoff + n * sizeof section, section);
  };
  const std::string names = move_to(header.e_shstrndx) ? contents(section) : "";
  for (std::size_t n = 0; move_to(n); ++n)
    if (section.sh_name < names.size() && name == &names[section.sh_name]) return contents(section);
  return "";
}

// The dynamic loader dies of SIGBUS on a library that is cut short, and calls one for another
// processor "not found".
void check_elf_file(const std::filesystem::path& file) {
  if (!std::filesystem::is_regular_file(file)) throw BadInput("it is not a file, or a broken link");
  std::ifstream stream(file, std::ios::binary), program("/proc/self/exe", std::ios::binary);
  if (!stream) throw BadInput(std::strerror(errno));
  ElfW(Ehdr) header{}, own{};
  if (!read_elf_record(stream, 0, header) || std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0)
    throw BadInput("it is not a shared library for this system (no ELF header)");
  if (read_elf_record(program, 0, own) &&
      (header.e_machine != own.e_machine || header.e_ident[EI_CLASS] != own.e_ident[EI_CLASS]))
    throw BadInput("it was built for another kind of processor");
  const std::uintmax_t size = std::filesystem::file_size(file);
  const auto inside = [&](std::uintmax_t offset, std::uintmax_t length) {
    return offset <= size && length <= size - offset;
  };
  bool whole = inside(header.e_shoff, std::uintmax_t{header.e_shnum} * header.e_shentsize);
  for (std::size_t n = 0; whole && n < header.e_phnum; ++n) {
    ElfW(Phdr) segment{};
    whole = read_elf_record(stream, header.e_phoff + n * sizeof segment, segment) &&
            inside(segment.p_offset, segment.p_filesz);
  }
  if (!whole) throw BadInput("it is truncated or corrupt; build or copy it again");
  // Loading runs the library's constructors, which may hold any of its instructions.
  const std::string needs = read_section(stream, header, ".folia.needs");
  if (const char* missing = missing_instruction_set(needs.c_str()))
    throw BadInput(fmt::format(
        "it was built for a processor with {}, which this one lacks; build it on this machine, "
        "or with -DFOLIA_NATIVE=OFF",
        missing));
}

std::shared_ptr<boost::dll::shared_library> open_shared_library(const std::string& file) {
  namespace dll = boost::dll;
  dll::fs::error_code error;
  auto library = std::make_shared<dll::shared_library>(
      dll::fs::path(file), error, dll::load_mode::rtld_now | dll::load_mode::rtld_local);
  if (!error) return library;
  const char* cause = dlerror();
  throw BadInput(cause != nullptr ? replaced(cause, file + ": ", "") : error.message());
}

}  // namespace

PluginLibrary::PluginLibrary(const std::filesystem::path& file) : file_(file) {
  constexpr const char* entry = "folia_plugin";
  try {
    check_elf_file(file);
    const auto library = open_shared_library(std::filesystem::absolute(file).string());
    handle_ = library;
    if (!library->has(entry))
      throw BadInput(fmt::format("it is not a Folia plugin, as it lacks the symbol {}", entry));
    plugin_ = import_plugin(library->get<const FoliaPlugin*()>(entry)(), file.stem().string());
    interfaces_ = import_interfaces(plugin_);
    options_ = import_options(plugin_.options);
  } catch (const std::exception& error) {
    throw BadInput(fmt::format("cannot load {}: {}.", printable(file.string(), 4096),
                               printable(error.what(), 1000)));
  }
}

}  // namespace folia::core
