#include "zip_archive.hpp"

#ifdef FOLIA_HAS_LIBZIP
#include <zip.h>

#include <boost/algorithm/string/predicate.hpp>
#include <memory>
#endif

namespace folia::eos {

#ifdef FOLIA_HAS_LIBZIP
namespace {

std::shared_ptr<zip_t> open_archive(const std::string& path) {
  int code = 0;
  if (zip_t* archive = zip_open(path.c_str(), ZIP_RDONLY, &code)) return {archive, zip_discard};
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  throw std::runtime_error("cannot read " + path + ": " + cause);
}

}  // namespace

TextSource open_in_zip(const std::string& archive, const std::string& name) {
  const std::shared_ptr<zip_t> zip = open_archive(archive);
  std::vector<zip_int64_t> matches;
  for (zip_int64_t n = 0; n < zip_get_num_entries(zip.get(), 0); ++n)
    if (const char* entry = zip_get_name(zip.get(), n, 0))
      if (boost::iends_with('/' + std::string(entry), '/' + name)) matches.push_back(n);
  if (matches.size() != 1)
    throw std::runtime_error(archive + " should hold one " + name + ", but holds " +
                             std::to_string(matches.size()));

  const std::string place = name + " in " + archive;
  zip_file_t* opened = zip_fopen_index(zip.get(), matches[0], 0);
  if (opened == nullptr)
    throw std::runtime_error("cannot read " + place + ": " + zip_strerror(zip.get()));
  // The deleter holds the archive, which must outlive its file.
  const std::shared_ptr<zip_file_t> file(opened, [zip](zip_file_t* done) { zip_fclose(done); });
  return {place, [=](std::span<char> to) {
            const zip_int64_t count = zip_fread(file.get(), to.data(), to.size());
            if (count >= 0) return static_cast<std::size_t>(count);
            throw std::runtime_error("cannot read " + place + ": " + zip_file_strerror(file.get()));
          }};
}
#else
TextSource open_in_zip(const std::string& archive, const std::string& /*name*/) {
  throw std::runtime_error("this Folia was built without libzip; unpack " + archive +
                           " and name its folder");
}
#endif

}  // namespace folia::eos
