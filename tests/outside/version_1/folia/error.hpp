// Errors on the plugin's side: exceptions within it, messages across the boundary.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "folia/abi.h"

namespace folia {

// Thrown by a plugin's constructor. The core adds the file, the key's path and the value.
struct OptionError : std::runtime_error {
  OptionError(std::string option_path, const std::string& reason)
      : std::runtime_error(reason), option(std::move(option_path)) {}
  std::string option;
};

namespace detail {

inline void throw_if(FoliaError error) {
  if (error != nullptr) throw std::runtime_error(error);
}

inline FoliaError keep_message(const char* text) {
  thread_local std::string message;
  message = text;
  return message.c_str();
}

template <class Body>
FoliaError guarded(Body&& body) noexcept {
  try {
    body();
    return nullptr;
  } catch (const std::exception& error) {
    return keep_message(error.what());
  } catch (...) {
    return "an exception that is no std::exception";
  }
}

}  // namespace detail
}  // namespace folia
