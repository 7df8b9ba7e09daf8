// A built plugin behind the C interface, with just enough of a host to call it on one tile.
#pragma once

#include <dlfcn.h>

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "folia/error.hpp"
#include "folia/view.hpp"

namespace folia::testing {

using Settings = std::map<std::string, std::string>;

class LoadedPlugin {
 public:
  LoadedPlugin(const std::string& name, Settings settings, const LoadedPlugin* earlier = nullptr)
      : settings_(std::move(settings)), earlier_(earlier) {
    void* library = dlopen((FOLIA_PLUGIN_DIR "/" + name + ".so").c_str(), RTLD_NOW);
    if (library == nullptr) throw std::runtime_error(dlerror());
    plugin_ = reinterpret_cast<decltype(&folia_plugin)>(dlsym(library, "folia_plugin"))();
    for (const FoliaOption* const* option = plugin_->options; *option != nullptr; ++option) {
      std::string text = (*option)->default_json;
      std::erase(text, '"');
      settings_.emplace((*option)->name, text);
    }
    connect_host();
    detail::throw_if(plugin_->create(&host_, &self_));
  }
  LoadedPlugin(const LoadedPlugin&) = delete;
  LoadedPlugin& operator=(const LoadedPlugin&) = delete;
  ~LoadedPlugin() { plugin_->destroy(self_); }

  template <class Interface>
  const Interface& calls(const char* id) const {
    return *static_cast<const Interface*>(plugin_->find_interface(id));
  }
  const void* self() const { return self_; }

  int components() const { return components_; }
  // The first component of each declared field.
  const std::map<std::string, int>& fields() const { return fields_; }

 private:
  static LoadedPlugin& of(const FoliaHost* host) { return *static_cast<LoadedPlugin*>(host->core); }

  void connect_host() {
    host_.size = sizeof host_;
    host_.spacing = 0.4;
    host_.time_step = 0.1;
    host_.levels = 1;
    host_.core = this;
    host_.option = [](const FoliaHost* host, const char* path, FoliaValue* value) {
      const std::string& text = of(host).settings_.at(path);
      *value = {std::strtod(text.c_str(), nullptr), text.c_str(), 0};
      return 1;
    };
    host_.declare_field = [](const FoliaHost* host, const FoliaField* field) -> FoliaError {
      of(host).fields_[field->name] = of(host).components_;
      of(host).components_ += std::array{1, 3, 6}.at(field->tensor);
      return nullptr;
    };
    host_.find_interface = [](const FoliaHost* host, const char* id, const void** self) {
      const LoadedPlugin* earlier = of(host).earlier_;
      if (earlier != nullptr) *self = earlier->self_;
      return earlier != nullptr ? earlier->plugin_->find_interface(id) : nullptr;
    };
    host_.blame = host_.provide = [](const FoliaHost*, const char*) {};
    host_.is_provided = [](const FoliaHost*, const char*) { return 0; };
    host_.log = [](const FoliaHost*, int32_t, const char*) {};
  }

  Settings settings_;
  const LoadedPlugin* earlier_;
  const FoliaPlugin* plugin_;
  FoliaHost host_{};
  void* self_ = nullptr;
  std::map<std::string, int> fields_;
  int components_ = 0;
};

// A row of cells along x with all its neighbours, zero at first.
class Block {
 public:
  static constexpr int halo = 5;

  Block(int components, int cells)
      : components_(components),
        width_(padded(cells) + 2 * halo),
        numbers_(static_cast<std::size_t>(components) * width_ * side * side) {}

  View view() {
    const int y = components_ * width_;
    return View(numbers_.data(), width_, y, y * side).at(halo, halo, halo);
  }
  // Sets component c to value(i, j, k).
  template <class Value>
  void fill(int c, const Value& value) {
    for (int k = -halo; k <= halo; ++k)
      for (int j = -halo; j <= halo; ++j)
        for (int i = -halo; i < width_ - halo; ++i) view().at(i, j, k).set(c, value(i, j, k));
  }

 private:
  static constexpr int side = 2 * halo + 1;
  int components_, width_;
  std::vector<double> numbers_;
};

struct RowTile {
  int cells;
  double spacing;
  View own{}, adm{}, stress_energy{};
  int first = 0;

  FoliaTile raw() {
    FoliaTile tile{};
    tile.size = sizeof tile;
    tile.cells[0] = cells;
    tile.cells[1] = tile.cells[2] = 1;
    tile.first[0] = first;
    tile.spacing = spacing;
    tile.time_step = spacing / 4;
    tile.own = own;
    tile.core = this;
    tile.adm = [](const FoliaTile* t, int32_t) -> FoliaView {
      return static_cast<RowTile*>(t->core)->adm;
    };
    tile.stress_energy = [](const FoliaTile* t) -> FoliaView {
      return static_cast<RowTile*>(t->core)->stress_energy;
    };
    return tile;
  }
};

}  // namespace folia::testing
