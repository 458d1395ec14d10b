#include "src/syntax/json.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/source.hpp"
#include "src/support/text.hpp"
#include "src/syntax/limits.hpp"
#include "src/syntax/read/lexer.hpp"
#include "src/syntax/sort.hpp"

namespace imp {
namespace {

void write(Term t, const Names& names, std::string& out) {
  std::size_t open = 0;
  for (; t.is(Op::seq); t = t.right(), ++open) {
    out += "[\"seq\",";
    write(t.left(), names, out);
    out += ',';
  }
  while (t.is(Op::call)) t = Bexp(t).expansion();
  const bool is_assumption = t.is(Op::assert_) && Com(t).is_assumption();
  out.append("[\"").append(is_assumption ? "assume" : spelling(t.op())) += '"';
  if (t.is(Op::num)) out += ",\"" + t.value().str() + '"';
  if (t.is(Op::var) || t.is(Op::assign)) out += ",\"" + names[t.var()] + '"';
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (t.child(i)) {
      write(t.child(i), names, out += ',');
    } else if (i == 2 && t.child(3)) {
      out += ",[\"true\"]";
    }
  }
  out.append(open + 1, ']');
}

class TreeReader {
 public:
  explicit TreeReader(Program& into) : program_(into), tree_(into.tree) {}

  Term read(const Json& value, Sort sort, std::size_t depth) {
    if (depth > kMaxNesting) throw InputError("the tree is nested too deeply");
    if (sort == Sort::command && value.is_array() && value.size() == 2 && value[0] == "assume")
      return tree_.assume(read(value[1], Sort::assertion, depth + 1));
    const Op op = constructor(value, sort);
    const auto arity = [&](std::size_t least, std::size_t most) {
      if (value.size() <= least || value.size() > most + 1) {
        throw InputError(fmt::format("wrong number of parts in {}", excerpt(value)));
      }
    };
    const auto part = [&](std::size_t i, Sort wanted) {
      return i < value.size() ? read(value[i], wanted, depth + 1) : Term();
    };
    const auto over = [&](std::size_t count, Sort parts) {
      arity(count, count);
      const Term first = part(1, parts);
      return tree_.make(op, first, part(2, parts));
    };
    if (op == Op::num || op == Op::var) {
      arity(1, 1);
      return op == Op::num ? tree_.num(read_int(value[1])) : tree_.var(variable(value[1]));
    }
    if (is_binary(op)) return over(2, is_connective(op) ? sort : Sort::expression);
    if (!is_command(op)) return over(op == Op::not_ ? 1 : 0, sort);
    switch (kind_of<ComKind>(op)) {
      case ComKind::skip: return over(0, sort);
      case ComKind::assert_: return over(1, Sort::assertion);
      case ComKind::print: return over(1, Sort::expression);
      case ComKind::assign:
        arity(2, 2);
        return tree_.assign(variable(value[1]), part(2, Sort::expression));
      case ComKind::seq: arity(2, 2); return sequence(value, depth);
      case ComKind::if_:
        arity(3, 3);
        return tree_.if_(part(1, Sort::test), part(2, sort), part(3, sort));
      case ComKind::while_:
        arity(2, 4);
        return tree_.while_(part(1, Sort::test), part(2, sort), part(3, Sort::assertion),
                            part(4, Sort::expression));
    }
    no_such_case();
  }

 private:
  static bool has_sort(Op op, Sort sort) {
    switch (sort) {
      case Sort::expression: return is_expression(op) && op != Op::ite;
      case Sort::test: return is_condition(op) && op != Op::implies && op != Op::call;
      case Sort::assertion: return is_condition(op) && op != Op::call;
      case Sort::command: return is_command(op);
    }
    return false;
  }

  static Op constructor(const Json& value, Sort sort) {
    if (value.is_array() && !value.empty() && value[0].is_string()) {
      for (const Op op : kOps) {
        if (value[0].get_ref<const std::string&>() == spelling(op) && has_sort(op, sort)) return op;
      }
    }
    throw InputError(fmt::format("expected {}, found {}", name(sort), excerpt(value)));
  }

  Var variable(const Json& value) {
    if (!value.is_string()) throw InputError("expected a variable's name, found " + excerpt(value));
    return read_variable(value.get_ref<const std::string&>(), program_.names);
  }

  Term sequence(const Json& value, std::size_t depth) {
    std::vector<Term> parts;
    const Json* rest = &value;
    for (; rest->is_array() && rest->size() == 3 && (*rest)[0] == "seq"; rest = &(*rest)[2]) {
      parts.push_back(read((*rest)[1], Sort::command, depth + 1));
    }
    parts.push_back(read(*rest, Sort::command, depth + 1));
    return tree_.sequence(parts);
  }

  Program& program_;
  Tree& tree_;
};

}  // namespace

std::string to_json_text(Term t, const Names& names) {
  std::string text;
  write(t, names, text);
  return text;
}

Json to_json(Term t, const Names& names) { return Json::parse(to_json_text(t, names)); }

Int read_int(const Json& value) {
  std::string digits = value.is_number_integer() ? value.dump() : "";
  if (value.is_string()) digits = value.get<std::string>();
  if (value.is_number_float()) {
    // Languages that have only doubles write `3.0` and `1e+21`.
    const double real = value.get<double>();
    if (real == std::floor(real)) digits = fmt::format("{:.0f}", real);
  }
  const std::optional<Int> n = Int::parse(digits);
  if (!n) throw InputError("expected an integer, found " + excerpt(value));
  return *n;
}

Var read_variable(std::string_view name, Names& names) {
  // Tools name their temporaries freely, so anything goes that JSON needs no escape for.
  const auto is_plain = [](char c) {
    return static_cast<unsigned char>(c) > ' ' && c != '"' && c != '\\';
  };
  if (name.empty() || !std::ranges::all_of(name, is_plain)) {
    throw InputError(fmt::format("'{}' is not a variable's name", abbreviated(name, 40)));
  }
  return names.intern(name);
}

Term read_command(const Json& value, Program& into) {
  return TreeReader(into).read(value, Sort::command, 0);
}

Term read_assertion(const Json& value, Program& into) {
  return TreeReader(into).read(value, Sort::assertion, 0);
}

}  // namespace imp
