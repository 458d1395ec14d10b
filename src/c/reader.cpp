#include "src/c/reader.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include <fmt/format.h>

#include "src/c/lowering.hpp"
#include "src/c/unit.hpp"

namespace imp::c {
namespace {

/// An `int` has 32 bits, unless the model's integers have more.
Int greatest_int(Model model) { return model.width() > 32 ? model.greatest_word() : INT32_MAX; }

[[noreturn]] void report(const Source& source, const Refusal& refusal, bool may_be_imp) {
  if (refusal.kind == Refusal::Kind::not_c && may_be_imp)
    throw NotC(source, refusal.offset, refusal.message);
  throw SyntaxError(source, refusal.offset, refusal.message);
}

}  // namespace

std::optional<File> File::read(const Source& source, Model model, const Includer& includer) {
  if (source.text.find('{') == std::string::npos) return std::nullopt;
  const bool is_named_c = source.name.ends_with(".c");
  Tokens tokens;
  try {
    tokens = lex(source.text);
  } catch (const Refusal& refusal) {
    if (refusal.kind == Refusal::Kind::not_c && !is_named_c) return std::nullopt;
    report(source, refusal, false);
  }
  // A directive can give a name a meaning that we do not know, so then nothing is surely not C.
  const bool has_directives =
      std::ranges::adjacent_find(tokens, [](const Token& mark, const Token& word) {
        return mark.is("#") && mark.starts_line &&
               word.is_any({"define", "if", "ifdef", "ifndef", "undef", "pragma"});
      }) != tokens.end();
  if (!defines_a_function(tokens) && !(is_named_c && has_directives)) return std::nullopt;
  try {
    const Int greatest = greatest_int(model);
    return File(source,
                std::make_shared<Unit>(read_unit(preprocess(tokens, greatest, includer), greatest)),
                has_directives);
  } catch (const Refusal& refusal) {
    report(source, refusal, !has_directives && !is_named_c);
  }
}

std::string File::function_for(const Entry& entry) const {
  if (entry.function && unit_->function(*entry.function) == nullptr)
    throw InputError(fmt::format("{} defines no function '{}'", source_.name, *entry.function));
  if (entry.function) return *entry.function;
  if (unit_->functions.empty()) throw SyntaxError(source_, 0, "the file defines no function");
  const bool prefers_main = entry.purpose != Purpose::compare && unit_->function("main") != nullptr;
  return prefers_main ? "main" : unit_->functions.back().name.text;
}

Lowered File::lower(const Entry& entry) const try {
  return Lowering(*unit_, entry, source_).lower(*unit_->function(function_for(entry)));
} catch (const Refusal& refusal) {
  report(source_, refusal, !has_directives_ && !source_.name.ends_with(".c"));
}

std::set<std::string> File::globals() const {
  std::set<std::string> names;
  for (const Global& global : unit_->globals) names.insert(global.name.text);
  return names;
}

std::set<std::string> File::varying_globals() const {
  std::set<std::string> names;
  for (const Global& global : unit_->globals) {
    if (global.may_vary) names.insert(global.name.text);
  }
  return names;
}

Includer headers_beside(const std::string& path) {
  return [directory = std::filesystem::path(path).parent_path()](
             const std::string& name) -> std::optional<std::string> {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(directory / name, ignored)) return std::nullopt;
    return read_source((directory / name).string()).text;
  };
}

void bound_inputs(Lowered& lowered, Model model) {
  if (model.is_bounded()) return;
  Program& program = lowered.program;
  Tree& tree = program.tree;
  for (const Var x : lowered.inputs.elements()) {
    const Term is_int = tree.make(
        Op::and_, tree.make(Op::ge, tree.var(x), tree.num(model.ints == Ints::nat ? 0 : INT32_MIN)),
        tree.make(Op::le, tree.var(x), tree.num(INT32_MAX)));
    program.set_pre(program.pre() ? tree.make(Op::and_, program.pre(), is_int) : is_int);
  }
}

}  // namespace imp::c
