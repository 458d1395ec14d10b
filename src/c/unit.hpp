#pragma once

// What a C file declares. A body is parsed only when it is needed, so a function that is never
// called may use what is not supported.

#include <map>
#include <set>
#include <string>
#include <vector>

#include "src/c/statements.hpp"

namespace imp::c {

struct Parameter {
  std::string name;  // It may have none.
  bool is_int;
};

struct Function {
  Token name;
  Type result;
  std::vector<Parameter> parameters;
  Tokens body;
};

struct Global {
  Token name;
  Tokens initial = {};  // With the token that ends it.
  bool is_defined = false;
  /// Whether a function that is called from elsewhere may find another value in it.
  bool may_vary = true;
};

struct Unit {
  Int greatest;
  std::vector<Function> functions = {};
  std::vector<Global> globals = {};
  std::set<std::string> int_names = {};    // By `typedef int`.
  std::set<std::string> other_names = {};  // Prototypes, and all that has another type.

  [[nodiscard]] const Function* function(std::string_view name) const;
  [[nodiscard]] ExpressionParser parser_of(TokenSpan tokens) const {
    return {tokens, greatest, int_names};
  }
};

/// Throws Refusal.
Unit read_unit(const Tokens& tokens, Int greatest);

/// Whether a function is defined at the top level, as in no dialect of IMP. The tokens are not yet
/// preprocessed.
bool defines_a_function(const Tokens& tokens);

}  // namespace imp::c
