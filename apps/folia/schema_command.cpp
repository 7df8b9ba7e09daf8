#include "schema_command.hpp"

#include "description/schema.hpp"
#include "exit_code.hpp"
#include "print.hpp"

namespace folia::app {

int schema_command(const SchemaArguments& /*arguments*/) {
  print_result(core::description_schema(core::Catalogue().load_all()));
  return exit_finished;
}

}  // namespace folia::app
