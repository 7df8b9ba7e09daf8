#pragma once
namespace folia::conformal {
struct Prefetcher {};
}  // namespace folia::conformal
