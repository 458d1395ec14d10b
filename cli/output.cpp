#include "cli/output.hpp"

#include <iostream>

#include <nlohmann/json.hpp>

#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {

void print_text(std::string_view text) {
  static const bool is_terminal = prints_to_terminal();
  std::cout << (is_terminal ? printable(text) : text);
}

void print_line(std::string_view text) {
  print_text(text);
  std::cout << '\n';
}

void print_notice(std::string_view text) { std::cerr << printable(text) + '\n'; }

void print_json(const Json& object) { std::cout << dump(object) << '\n'; }

void print_json(const Json& object, const Program& program) {
  // The tree is spliced in as text: as a JSON value, a long program would take far more memory.
  std::string text = dump(object);
  text.back() = ',';
  std::cout << text << "\"program\":" << to_json_text(program.body(), program.names) << "}\n";
}

}  // namespace imp
