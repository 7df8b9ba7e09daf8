#include "folia/plugin.hpp"

namespace {

struct Blank {
  static constexpr const char *name = "blank", *kind = "initial_data", *help = "Flat space.";
  static folia::Options options() { return {}; }
  explicit Blank(const folia::Host&) {}
  void initial_data(const FoliaInitialRow&) const {}
};

}  // namespace

FOLIA_PLUGIN(Blank)
