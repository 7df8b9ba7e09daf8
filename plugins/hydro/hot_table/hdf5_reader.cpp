#include "hdf5_reader.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <stdexcept>

#include "raw_table.hpp"

namespace folia::eos {
namespace {

std::string innermost_hdf5_error() {
  std::string cause = "an error in HDF5";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  return cause;
}

template <class Extents>
Hdf5Reader::Shape squeezed(const Extents& extents) {
  Hdf5Reader::Shape shape(extents.begin(), extents.end());
  std::erase(shape, 1);
  return shape;
}

}  // namespace

class Hdf5Reader::Handle {
 public:
  explicit Handle(hid_t id) : id_(id) {}
  ~Handle() { H5Idec_ref(id_); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

Hdf5Reader::Hdf5Reader(std::string path) : path_(std::move(path)) {
  if (!std::ifstream(path_))
    throw std::runtime_error("cannot read " + path_ + ": " + std::strerror(errno));
  // The core needs this, and it counts only before the library's first call.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  if (H5Fis_hdf5(path_.c_str()) == 0)
    throw std::runtime_error(path_ +
                             " is not an HDF5 file; unpack it if it is compressed, or name "
                             "CompOSE's eos.thermo, its folder or its .zip file");
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // Many cluster file systems have no locks.
  H5Pset_file_locking(access, false, true);
  file_ = checked(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access), "/");
}

Hdf5Reader::~Hdf5Reader() { H5Fclose(file_); }

std::int64_t Hdf5Reader::checked(std::int64_t result, const std::string& object) const {
  if (result >= 0) return result;
  throw std::runtime_error(
      fmt::format("cannot read \"{}\" in {}: {}", object, path_, innermost_hdf5_error()));
}

std::size_t Hdf5Reader::count_of(std::int64_t space, const std::string& object) const {
  const auto count = std::size_t(checked(H5Sget_select_npoints(space), object));
  if (count > most_table_points)
    throw std::runtime_error(fmt::format("\"{}\" in {} has more than {} values, which is the limit",
                                         object, path_, most_table_points));
  return count;
}

std::vector<std::string> Hdf5Reader::names() const {
  std::vector<std::string> found;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Literate(file_, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &found), "/");
  return found;
}

std::vector<double> Hdf5Reader::numbers(const std::string& name) const { return numbers(name, {}); }

std::vector<double> Hdf5Reader::numbers(const std::string& name, const Shape& shape,
                                        int part) const {
  const Handle dataset(checked(H5Dopen2(file_, name.c_str(), H5P_DEFAULT), name));
  const Handle space(checked(H5Dget_space(dataset), name));
  std::vector<hsize_t> extents(checked(H5Sget_simple_extent_ndims(space), name));
  H5Sget_simple_extent_dims(space, extents.data(), nullptr);
  if (!shape.empty() && squeezed(extents) != squeezed(shape))
    throw std::runtime_error(fmt::format("\"{}\" in {} has the shape ({}), but the axes give ({})",
                                         name, path_, fmt::join(extents, ", "),
                                         fmt::join(shape, ", ")));
  if (part >= 0) {
    std::vector<hsize_t> first(extents.size());
    const auto slowest = std::ranges::find(extents, shape[0]) - extents.begin();
    first.at(slowest) = part;
    extents.at(slowest) = 1;
    checked(
        H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, extents.data(), nullptr),
        name);
  }
  std::vector<double> values(count_of(space, name));
  const hsize_t count = values.size();
  const Handle memory(H5Screate_simple(1, &count, nullptr));
  checked(H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values.data()), name);
  return values;
}

std::vector<double> Hdf5Reader::attribute_numbers(const std::string& object,
                                                  const std::string& name) const {
  const Handle attribute(checked(
      H5Aopen_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT), name));
  std::vector<double> values(count_of(Handle(H5Aget_space(attribute)), name));
  checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()), name);
  return values;
}

std::vector<std::string> Hdf5Reader::attribute_texts(const std::string& object,
                                                     const std::string& name) const {
  const Handle attribute(checked(
      H5Aopen_by_name(file_, object.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT), name));
  const Handle type(checked(H5Aget_type(attribute), name));
  if (H5Tis_variable_str(type) <= 0) return {};
  std::vector<char*> raw(count_of(Handle(H5Aget_space(attribute)), name));
  checked(H5Aread(attribute, type, raw.data()), name);
  std::vector<std::string> texts;
  for (char* text : raw) {
    texts.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return texts;
}

}  // namespace folia::eos
