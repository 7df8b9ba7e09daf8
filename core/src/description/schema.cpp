#include "description/schema.hpp"

#include <nlohmann/json.hpp>

#include "description/core_options.hpp"
#include "options/quantity.hpp"
#include "options/words.hpp"

namespace folia::core {
namespace {

Json object_schema(const Options& options);

Json list_schema(Json entry) {
  Json schema;
  schema["type"] = "array";
  schema["items"] = std::move(entry);
  return schema;
}

Json either_schema(Json first, Json second) {
  Json schema;
  schema["anyOf"].push_back(std::move(first));
  schema["anyOf"].push_back(std::move(second));
  return schema;
}

Json number_schema(const Option& option) {
  Json schema;
  schema["type"] = option.type == FOLIA_INTEGER ? "integer" : "number";
  if (!option.unit_kind.empty()) {
    schema["type"] = Json::array({"number", "string"});
    schema["pattern"] = R"(^\s*[-+]?\.?[0-9])";
  }
  if ((option.flags & FOLIA_AT_LEAST) != 0) schema["minimum"] = option.minimum;
  if ((option.flags & FOLIA_ABOVE) != 0) schema["exclusiveMinimum"] = option.minimum;
  if ((option.flags & FOLIA_AT_MOST) != 0) schema["maximum"] = option.maximum;
  if ((option.flags & FOLIA_BELOW) != 0) schema["exclusiveMaximum"] = option.maximum;
  return schema;
}

Json entry_schema(const Option& option) {
  Json schema;
  switch (option.type) {
    case FOLIA_NUMBER:
    case FOLIA_INTEGER:
      return number_schema(option);
    case FOLIA_OBJECT:
      return object_schema(option.members);
    case FOLIA_VECTOR:
      schema = list_schema(number_schema(option));
      schema["minItems"] = 3;
      schema["maxItems"] = 3;
      if ((option.flags & FOLIA_ONE_FOR_ALL) == 0) return schema;
      return either_schema(number_schema(option), schema);
    case FOLIA_CHOICE:
      for (const std::string& choice : option.choices) {
        schema["enum"].push_back(choice);
        if (Json number = Json::parse(choice, nullptr, false); number.is_number())
          schema["enum"].push_back(std::move(number));
      }
      return schema;
    default:
      schema["type"] = option.type == FOLIA_BOOLEAN ? "boolean" : "string";
      return schema;
  }
}

Json option_schema(const Option& option) {
  Json schema = entry_schema(option);
  if ((option.flags & FOLIA_LIST) != 0) {
    const bool wordy = option.type == FOLIA_TEXT || option.type == FOLIA_PATH;
    schema = wordy ? either_schema(list_schema(schema), schema) : list_schema(schema);
  }
  const std::string units = listed(units_of(option.unit_kind), "or");
  schema["description"] = option.help + (units.empty() ? "" : " May be text in " + units + ".");
  if (!option.default_json.empty()) schema["default"] = parse_json(option.default_json, "default");
  return schema;
}

Json object_schema(const Options& options) {
  Json schema;
  schema["type"] = "object";
  schema["properties"] = Json::object();
  schema["additionalProperties"] = false;
  for (const Option& option : options) {
    schema["properties"][option.name] = option_schema(option);
    if ((option.flags & FOLIA_REQUIRED) != 0 && option.default_json.empty())
      schema["required"].push_back(option.name);
  }
  return schema;
}

Json role_schema(const Role& role, const PluginLibraries& libraries) {
  Json schema;
  schema["type"] = "object";
  schema["required"].push_back("plugin");
  schema["properties"]["plugin"]["enum"] = Json::array();
  for (const auto& library : libraries) {
    if (library->role().kind != role.kind) continue;
    schema["properties"]["plugin"]["enum"].push_back(library->name());
    Json branch;
    branch["if"]["required"].push_back("plugin");
    branch["if"]["properties"]["plugin"]["const"] = library->name();
    branch["then"] = object_schema(library->options());
    branch["then"]["properties"]["plugin"]["description"] = library->help();
    schema["allOf"].push_back(std::move(branch));
  }
  if (role.rare)
    schema = {{"anyOf", Json::array({schema, list_schema(schema)})}};
  else if (role.list)
    schema = list_schema(schema);
  schema["description"] = role.help;
  return schema;
}

}  // namespace

std::string description_schema(const PluginLibraries& libraries) {
  Json schema;
  schema["$schema"] = "http://json-schema.org/draft-07/schema#";
  schema["title"] = "Folia run description";
  schema.update(object_schema(core_options()));
  schema["properties"]["grid"]["anyOf"] =
      parse_json(R"([{"required": ["extent", "spacing"]}, {"required": ["auto"]}])", "schema");
  for (const Role& role : roles) {
    schema["properties"][role.name] = role_schema(role, libraries);
    if (role.required) schema["required"].push_back(role.name);
  }
  return schema.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace folia::core
