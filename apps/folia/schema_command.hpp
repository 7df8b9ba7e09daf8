#pragma once

namespace folia::app {

struct SchemaArguments {};

int schema_command(const SchemaArguments& arguments);

}  // namespace folia::app
