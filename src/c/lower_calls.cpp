#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "src/c/lowering.hpp"
#include "src/support/text.hpp"

namespace imp::c {
namespace {

constexpr int kAborted = 1;
constexpr int kExited = 2;

bool is_error_call(const Token& name) {
  return name.is_any({"reach_error", "__VERIFIER_error", "__assert_fail"});
}

/// In SV-COMP's files, only those calls are errors, and `abort()` just ends a run.
bool follows_sv_comp(const Unit& unit) {
  return std::ranges::any_of(std::array{"reach_error", "__VERIFIER_error"}, [&](const char* name) {
    return unit.function(name) != nullptr || unit.other_names.contains(name);
  });
}

/// The name that the first statement calls with no argument, if it does.
const Token* first_call(const Statement& s) {
  if (s.kind == Statement::Kind::block) return s.parts.empty() ? nullptr : first_call(s.parts[0]);
  const bool is_call = s.kind == Statement::Kind::expression && s.value &&
                       s.value->kind == Expression::Kind::call && s.value->parts.empty();
  return is_call ? &s.value->token : nullptr;
}

bool does_nothing(const Statement& s) {
  if (s.kind == Statement::Kind::return_) return !s.value;
  return s.kind == Statement::Kind::block && s.parts.empty();
}

void expect_arguments(const Expression& call, std::size_t count) {
  if (call.parts.size() != count)
    refuse(call.token, fmt::format("'{}' takes {} arguments, and is given {}", call.token.text,
                                   count, call.parts.size()));
}

}  // namespace

void Lowering::call(const Expression& e, std::optional<Var> result) {
  const Token& name = e.token;
  if (scopes_.find(name.text) != nullptr || calls_.empty())
    refuse(name, fmt::format("'{}' cannot be called here", name.text));
  const Function* const function = unit_.function(name.text);
  if (function != nullptr && !is_error_call(name)) {
    if (result || !is_helper_call(e, *function)) inline_call(e, *function, result);
    return;
  }
  if (!result && library_procedure(e)) return;
  if (!library_function(e, result ? *result : temporary()))
    refuse(name, fmt::format("this call of '{}' is not supported, as the file does not define it",
                             name.text));
}

void Lowering::inline_call(const Expression& e, const Function& function,
                           std::optional<Var> result) {
  constexpr std::size_t kMostDepth = 50;
  const std::string& name = function.name.text;
  if (std::ranges::count(calls_, &function, &Call::function) > 0)
    refuse(e.token, fmt::format("'{}' is recursive, which is not supported", name));
  if (calls_.size() > kMostDepth) refuse(e.token, "the calls are nested too deeply");
  if (function.result == Type::other || (result && function.result != Type::int_))
    refuse(e.token,
           fmt::format("the result of '{}' is no int; other types are not supported", name));
  expect_arguments(e, function.parameters.size());
  // What the arguments and the body write is done before the result is used.
  std::set<std::size_t> pending = effects_.pending;
  const std::vector<Term> arguments = unordered(e.parts, e.token, [&](const Expression& argument) {
    if (function.parameters[std::size_t(&argument - e.parts.data())].is_int) return value(argument);
    discard(argument);
    return Term();
  });
  const std::size_t outer_frame = std::exchange(scopes_.frame, scopes_.mark());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& parameter = function.parameters[i].name;
    std::optional<Var> x;
    if (arguments[i]) {
      x = scopes_.allocate(fmt::format("{}_{}", name, parameter), false, false);
      assign(e.token, *x, arguments[i]);
    }
    scopes_.declare(parameter, x);
  }
  body(function, result);
  if (result) emit({Step::Kind::assigned, e.token.offset, {}, *result});
  effects_.pending = std::move(pending);
  scopes_.release(std::exchange(scopes_.frame, outer_frame));
}

// `void f(int c) { if (!c) reach_error(); }` is an assertion, which inference can learn from.
bool Lowering::is_helper_call(const Expression& e, const Function& function) {
  if (entry_.purpose != Purpose::verify || function.parameters.size() != 1 || e.parts.size() != 1 ||
      !function.parameters[0].is_int)
    return false;
  const std::vector<Statement>& parts = body_of(function).parts;
  if (parts.empty() || parts[0].kind != Statement::Kind::if_ || !does_nothing(parts[0].parts[1]) ||
      !std::all_of(parts.begin() + 1, parts.end(), does_nothing))
    return false;
  const Expression& b = parts[0].value.value();
  const Token* const action = first_call(parts[0].parts[0]);
  if (b.kind != Expression::Kind::unary || !b.token.is("!") || action == nullptr ||
      b.parts[0].kind != Expression::Kind::name ||
      !b.parts[0].token.is(function.parameters[0].name))
    return false;
  if (is_error_call(*action)) {
    claim(e.parts[0], e.token);
    return true;
  }
  if (!action->is("abort") || !follows_sv_comp(unit_) || unit_.function("abort") != nullptr)
    return false;
  const Term p = test(e.parts[0]);
  evaluate(p, e.token);
  emit({Step::Kind::assume, e.token.offset, p});
  effects_.writes.insert(Effects::kWorld);
  return true;
}

bool Lowering::library_procedure(const Expression& e) {
  const Token& name = e.token;
  if (name.is_any({"printf", "print"})) {
    print(e);
  } else if (is_error_call(name)) {
    claim({Expression::Kind::literal, name}, name);
  } else if (name.is("abort")) {
    stop(name, kAborted);
  } else if (name.is("exit")) {
    expect_arguments(e, 1);
    const bool is_observed = calls_.front().result || entry_.purpose == Purpose::compare;
    store(e.parts[0], is_observed ? scopes_.reserve(std::string(kResult)) : temporary());
    stop(name, kExited);
  } else if (name.is_any({"assert", "__VERIFIER_assert"})) {
    expect_arguments(e, 1);
    claim(e.parts[0], name);
  } else if (name.is("Post") && is_at_top_level(e)) {
    expect_arguments(e, 1);
    const Term q = annotation(e.parts[0], &Lowering::test);
    post_ = post_ ? tree_.make(Op::and_, post_, q) : q;
  } else if (name.is_any({"assume", "__VERIFIER_assume", "__CPROVER_assume", "Pre"})) {
    expect_arguments(e, 1);
    const Term p = test(e.parts[0]);
    if (name.is("Pre") && work_ == 0 && is_at_top_level(e)) {
      pre_ = pre_ ? tree_.make(Op::and_, pre_, p) : p;
    } else {
      emit({Step::Kind::assume, name.offset, p});
    }
  } else {
    return false;
  }
  effects_.writes.insert(Effects::kWorld);
  return true;
}

bool Lowering::is_at_top_level(const Expression& e) {
  return is_in_entry() &&
         std::ranges::any_of(body_of(*calls_.front().function).parts,
                             [&](const Statement& s) { return s.value && &*s.value == &e; });
}

bool Lowering::is_input_call(const Expression& e) const {
  return e.kind == Expression::Kind::call && e.parts.empty() &&
         e.token.is_any({"__VERIFIER_nondet_int", "nondet_int", "unknown"}) &&
         unit_.function(e.token.text) == nullptr;
}

bool Lowering::library_function(const Expression& e, Var result) {
  const Token& name = e.token;
  if (is_input_call(e)) {
    assign(name, result, tree_.var(arbitrary(name, "input", "")));
    return true;
  }
  if (!name.is("abs")) return false;
  expect_arguments(e, 1);
  const Term n = value(e.parts[0]);
  const auto set = [&](Term t) { return steps_of([&] { assign(name, result, t); }); };
  emit_if(name, tree_.make(Op::lt, n, tree_.num(0)), set(tree_.make(Op::sub, tree_.num(0), n)),
          set(n));
  return true;
}

Var Lowering::arbitrary(const Token& at, const std::string& name, const std::string& what) {
  if (loops_ > 0)
    refuse(at,
           what.empty()
               ? fmt::format("'{}' in a loop is not supported: IMP has no nondeterminism", at.text)
               : what);
  if (!what.empty())
    lowered_.warnings.push_back(
        warning_at(source_, at.offset, what + "; that is taken as an input"));
  const Var x = scopes_.allocate(name, false, true);
  lowered_.inputs.insert(x);
  return x;
}

void Lowering::claim(const Expression& e, const Token& at) {
  const Term p = test(e);
  effects_.writes.insert(Effects::kWorld);
  if (entry_.purpose == Purpose::compare) {
    emit_if(at, negated(tree_, p), steps_of([&] { stop(at, kAborted); }));
    return;
  }
  evaluate(p, at);
  emit({Step::Kind::assert_, at.offset, p});
}

void Lowering::stop(const Token& at, int how) {
  const bool is_error = how == kAborted && !follows_sv_comp(unit_);
  if (is_error && entry_.purpose != Purpose::compare)
    emit({Step::Kind::assert_, at.offset, tree_.truth(false)});
  if (entry_.purpose == Purpose::verify) {
    if (!is_error) emit({Step::Kind::assume, at.offset, tree_.truth(false)});
    return;
  }
  stopped_ = scopes_.reserve(std::string(kStopped));
  assign(at, *stopped_, tree_.num(how));
  if (const std::optional<Var> result = calls_.front().result; result && how == kAborted)
    assign(at, *result, tree_.num(0));
  leave(at, kWholeRun);
}

void Lowering::print(const Expression& e) {
  std::span<const Expression> values = e.parts;
  if (e.token.is("printf")) {
    if (entry_.purpose == Purpose::compare)
      refuse(e.token, "'printf' is not supported in a comparison, as IMP prints no text");
    if (values.empty() || values[0].kind != Expression::Kind::string)
      refuse(e.token, "'printf' is supported only with a literal format");
    std::size_t conversions = 0;
    for (std::string_view format = values[0].token.text; !format.empty();) {
      if (take_prefix(format, "%d") || take_prefix(format, "%i")) {
        ++conversions;
      } else if (!take_prefix(format, "%%")) {
        if (format[0] == '%') refuse(e.token, "'printf' is supported only with %d");
        format.remove_prefix(1);
      }
    }
    expect_arguments(e, conversions + 1);
    values = values.subspan(1);
  } else if (std::ranges::count(values, Expression::Kind::string, &Expression::kind) > 0) {
    throw Refusal{e.token.offset, "'print' is no function of C", Refusal::Kind::not_c};
  }
  for (const Term t : unordered(values, e.token, [&](const Expression& v) { return value(v); })) {
    evaluate(tree_.make(Op::eq, t, tree_.num(0)), e.token);
    emit({Step::Kind::print, e.token.offset, t});
  }
}

}  // namespace imp::c
