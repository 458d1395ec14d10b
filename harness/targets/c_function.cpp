#include "harness/targets/c_function.hpp"

#include <map>
#include <utility>

#include <fmt/format.h>

#include "src/core/walk.hpp"

namespace imp {
namespace {

std::string parameter_list(const std::vector<std::string>& parameters) {
  return parameters.empty() ? "void" : joined(parameters, ", ");
}

}  // namespace

CFunction::CFunction(const Target& target, const TargetTrial& trial, std::string name)
    : TrialWriter(target, trial), name_(std::move(name)) {
  place_outside();
  for (const Var x : trial.program.names.all()) {
    if (trial[x].storage == Storage::pointer)
      accesses_[index(x)] = "(*" + accesses_[index(x)] + ")";
  }
}

bool CFunction::is_outside(Var x) const {
  const Storage storage = trial_[x].storage;
  return storage == Storage::global || storage == Storage::array || storage == Storage::bit_field;
}

const std::string& CFunction::type_of(Var x) const { return type_text(target_, trial_[x].type); }

/// Cells of one type share an array, and bit-fields a structure, so that a write may hit another.
void CFunction::place_outside() {
  std::map<IntegerType, std::size_t> cells;
  std::string fields;
  for (const Var x : trial_.program.names.all()) {
    const Declaration& declared = trial_[x];
    std::string& access = accesses_[index(x)];
    if (declared.storage == Storage::global) {
      access = fmt::format("{}_{}", name_, access);
      outside_ += fmt::format("{} {};\n", type_of(x), access);
    } else if (declared.storage == Storage::array) {
      access = fmt::format("{}_cells{}[{}]", name_, int(declared.type), cells[declared.type]++);
    } else if (declared.storage == Storage::bit_field) {
      fields += fmt::format(" {} int {} : {};", is_unsigned(declared.type) ? "unsigned" : "signed",
                            access, declared.bits);
      access = fmt::format("{}_bits.{}", name_, access);
    }
  }
  for (const auto& [type, count] : cells)
    outside_ +=
        fmt::format("{} {}_cells{}[{}];\n", type_text(target_, type), name_, int(type), count);
  if (!fields.empty()) outside_ += fmt::format("struct {{{} }} {}_bits;\n", fields, name_);
}

std::string CFunction::declaration(Var x) const {
  const Storage storage = trial_[x].storage;
  const std::string name = target_name(trial_.program.names, x);
  if (trial_[x].is_parameter() || is_outside(x)) return {};
  if (storage == Storage::static_) return fmt::format("static {} {};\n", type_of(x), name);
  if (storage == Storage::pointer)
    return fmt::format("{0} {1}_cell = {2};\n{0} *{1} = &{1}_cell;\n", type_of(x), name,
                       first_value(x));
  return fmt::format("{}{} {} = {};\n", storage == Storage::volatile_ ? "volatile " : "",
                     type_of(x), name, first_value(x));
}

std::string CFunction::start(Var x) const {
  const std::string& access = accesses_[index(x)];
  std::string text;
  if (trial_[x].storage == Storage::static_ || is_outside(x))
    text = fmt::format("{} = {};\n", access, first_value(x));
  for (const auto& [end, beyond] :
       {std::pair{trial_[x].range.low, '<'}, {trial_[x].range.high, '>'}}) {
    if (end.is_finite() && trial_.model.contains(end.value()))
      text += fmt::format("if ({} {} {}) return;\n", access, beyond,
                          literal_text(target_, end.value()));
  }
  return text;
}

/// An expression takes the function's own variables by value, and a statement by address.
std::string CFunction::outlined(Term t) {
  const bool is_value = is_expression(t.op());
  const std::vector<std::string> callers = accesses_;
  std::vector<std::string> parameters;
  std::vector<std::string> arguments;
  for (const Var x : named_variables(t).elements()) {
    if (is_outside(x)) continue;
    const std::string name = target_name(trial_.program.names, x);
    const char* const qualifier = trial_[x].storage == Storage::volatile_ ? "volatile " : "";
    parameters.push_back(is_value ? type_of(x) + " " + name
                                  : fmt::format("{}{} *{}", qualifier, type_of(x), name));
    arguments.push_back((is_value ? "" : "&") + callers[index(x)]);
    accesses_[index(x)] = is_value ? name : "(*" + name + ")";
  }
  const std::string inner = plain_text(t);
  accesses_ = callers;
  const std::string part = fmt::format("{}_part{}", name_, parts_++);
  outside_ += fmt::format("static {} {}({}) {{\n{}}}\n", is_value ? target_.type : "void", part,
                          parameter_list(parameters),
                          indented(is_value ? "return " + inner + ";" : inner, "  "));
  return fmt::format("{}({}){}", part, joined(arguments, ", "), is_value ? "" : ";");
}

std::string CFunction::text() {
  const Variables variables = trial_.program.names.all();
  std::vector<std::string> parameters;
  for (const Var x : trial_.arguments())
    parameters.push_back(target_.type + " " + argument_name(x));
  std::string inner;
  for (const Var x : variables) inner += declaration(x);
  for (const Var x : variables) inner += start(x);
  inner += body() + "\n";
  for (const Var x : variables) {
    if (!target_.reader) inner += fmt::format("out[{}] = {};\n", index(x), accesses_[index(x)]);
  }
  return without_blank_lines(fmt::format("{}void {}({}) {{\n{}}}\n", outside_, name_,
                                         parameter_list(parameters), indented(inner, "  ")));
}

}  // namespace imp
