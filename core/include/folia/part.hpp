// One named part of a published value. See Moment::publish_parts.
#pragma once

#include <algorithm>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "folia/tensor.hpp"

namespace folia::detail {

// Refers to a double, a bool, a Vec<double> or a std::vector<double> of the plugin's.
class NamedPart {
 public:
  template <class Variable>
  NamedPart(std::string name, Variable& variable) : name_(std::move(name)), variable_(&variable) {}

  const std::string& name() const { return name_; }
  bool has_any_length() const { return std::holds_alternative<std::vector<double>*>(variable_); }

  std::vector<double> numbers() const {
    return std::visit(
        []<class Variable>(const Variable* variable) {
          if constexpr (std::is_arithmetic_v<Variable>)
            return std::vector<double>(1, *variable);
          else
            return std::vector<double>(variable->begin(), variable->end());
        },
        variable_);
  }
  void assign(std::span<const double> values) const {
    if (!has_any_length() && values.size() != numbers().size())
      throw std::runtime_error("the published part " + name_ + " has another length");
    std::visit(
        [&]<class Variable>(Variable* variable) {
          if constexpr (std::is_arithmetic_v<Variable>)
            *variable = static_cast<Variable>(values[0]);
          else if constexpr (std::is_same_v<Variable, Vec<double>>)
            std::ranges::copy(values, variable->begin());
          else
            variable->assign(values.begin(), values.end());
        },
        variable_);
  }

 private:
  std::string name_;
  std::variant<double*, bool*, Vec<double>*, std::vector<double>*> variable_;
};

}  // namespace folia::detail
