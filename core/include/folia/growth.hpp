// Reads a struct of abi.h that the other side may have written with an earlier release.
#pragma once

#include <cstddef>

namespace folia::detail {

// The member, or zero if it lies beyond the struct's size.
template <class Struct, class Member>
Member member_or_zero(const Struct& given, Member Struct::*member) {
  const std::size_t offset =
      reinterpret_cast<const char*>(&(given.*member)) - reinterpret_cast<const char*>(&given);
  return offset < given.size ? given.*member : Member{};
}

}  // namespace folia::detail
