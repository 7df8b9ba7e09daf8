// The run's EOS, damping prescription and gauges, as other plugins call them. Each is cheap to
// copy, and false if the run has no such plugin.
#pragma once

#include "folia/error.hpp"

namespace folia {

struct DensityRange {
  double lowest, highest;
};

class EosService {
 public:
  EosService() = default;
  EosService(const FoliaEos* calls, const void* self) : calls_(calls), self_(self) {}

  explicit operator bool() const { return calls_ != nullptr; }

  DensityRange density_range() const {
    DensityRange range{};
    detail::throw_if(calls_->density_range(self_, &range.lowest, &range.highest));
    return range;
  }
  void evaluate(FoliaEosRow row) const {
    row.size = sizeof row;
    detail::throw_if(calls_->evaluate(self_, &row));
  }

 private:
  const FoliaEos* calls_ = nullptr;
  const void* self_ = nullptr;
};

class DampingService {
 public:
  DampingService() = default;
  DampingService(const FoliaDamping* calls, const void* self) : calls_(calls), self_(self) {}

  explicit operator bool() const { return calls_ != nullptr; }

  void damping(FoliaDampingRow row) const {
    row.size = sizeof row;
    detail::throw_if(calls_->damping(self_, &row));
  }

 private:
  const FoliaDamping* calls_ = nullptr;
  const void* self_ = nullptr;
};

class HotEosService {
 public:
  HotEosService() = default;
  HotEosService(const FoliaHotEos* calls, const void* self) : calls_(calls), self_(self) {}

  explicit operator bool() const { return calls_ != nullptr; }

  FoliaHotEosRanges ranges() const {
    FoliaHotEosRanges ranges{};
    detail::throw_if(calls_->ranges(self_, &ranges));
    return ranges;
  }
  void evaluate_hot(FoliaHotEosRow row) const {
    row.size = sizeof row;
    detail::throw_if(calls_->evaluate_hot(self_, &row));
  }
  void beta_equilibrium(int cells, const double* rho, double* Y_e) const {
    detail::throw_if(calls_->beta_equilibrium(self_, cells, rho, Y_e));
  }

 private:
  const FoliaHotEos* calls_ = nullptr;
  const void* self_ = nullptr;
};

class GaugeService {
 public:
  GaugeService() = default;
  GaugeService(const FoliaGauge* calls, const void* self) : calls_(calls), self_(self) {}

  explicit operator bool() const { return calls_ != nullptr; }

  void gauge(FoliaGaugeRow row) const {
    row.size = sizeof row;
    detail::throw_if(calls_->gauge(self_, &row));
  }

 private:
  const FoliaGauge* calls_ = nullptr;
  const void* self_ = nullptr;
};

}  // namespace folia
