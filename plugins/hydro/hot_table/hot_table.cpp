#include <fmt/core.h>

#include "cold_slice.hpp"
#include "folia/units.hpp"

namespace folia::eos {
namespace {

RawTable announced_table(const Host& host) {
  RawTable table = read_hot_table(host.text("file"));
  for (const std::string& file : table.files) host.note_input("file", file);
  // The file's four quantities stand beside the nodes until those are made.
  host.declare_memory(double(table.points() * (sizeof(Node) + 4 * sizeof(double))));
  host.info(
      fmt::format("table of {} densities, {} temperatures and {} electron fractions, in the "
                  "format of {}",
                  table.rho.size(), table.temperature.size(), table.Y_e.size(), table.format));
  host.info(fmt::format(
      "rho from {:.4g} to {:.4g} g/cm^3 ({:.4g} to {:.4g} in code units), temperature from {:.4g} "
      "to {:.4g} MeV, Y_e from {:.4g} to {:.4g}",
      table.rho.front() / units::gram_per_cm3, table.rho.back() / units::gram_per_cm3,
      table.rho.front(), table.rho.back(), table.temperature.front(), table.temperature.back(),
      table.Y_e.front(), table.Y_e.back()));
  if (table.Y_e.back() > 1) host.warn("Y_e exceeds 1, which no matter allows; check the table");
  return table;
}

class HotTable {
 public:
  static constexpr const char* name = "hot_table";
  static constexpr const char* kind = "eos";
  static constexpr const char* help = "A table of matter by density, temperature and Y_e.";

  static Options options() {
    return {path("file",
                 "An HDF5 table of stellarcollapse.org, CompOSE or SpECTRE; or CompOSE's "
                 "eos.thermo, its folder or its .zip file.")
                .required()};
  }

  explicit HotTable(const Host& host) try : HotTable(host, announced_table(host)) {
  } catch (const std::runtime_error& error) {
    throw OptionError("file", error.what());
  }
  HotTable(const HotTable&) = delete;
  HotTable& operator=(const HotTable&) = delete;

  DensityRange density_range() const { return {0, nodes_.ranges.rho[1]}; }
  void evaluate(const FoliaEosRow& row) const { slice_.evaluate(row); }

  FoliaHotEosRanges ranges() const { return nodes_.ranges; }
  void evaluate_hot(const FoliaHotEosRow& row) const { interpolate(nodes_, row); }
  void beta_equilibrium(int cells, const double* rho, double* Y_e) const {
    for (int i = 0; i < cells; i += lanes) store(Y_e + i, slice_.Y_e(load(rho + i)));
  }

 private:
  HotTable(const Host& host, const RawTable& table)
      : nodes_(table, host), slice_(nodes_, table, host) {}

  Nodes nodes_;
  ColdSlice slice_;
};

}  // namespace
}  // namespace folia::eos

FOLIA_PLUGIN(folia::eos::HotTable)
