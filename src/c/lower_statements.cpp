#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "src/c/lowering.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/read/lexer.hpp"

namespace imp::c {
namespace {

std::set<std::string> names_in(const Unit& unit) {
  std::set<std::string> names = {std::string(kStopped)};
  for (const Global& global : unit.globals) names.insert(global.name.text);
  for (const Function& function : unit.functions) {
    for (const Parameter& parameter : function.parameters) names.insert(parameter.name);
    for (std::size_t i = 0; i + 1 < function.body.size(); ++i) {
      const Token& token = function.body[i];
      if (token.kind == TokenKind::word && !token.is_any({"break", "continue"}) &&
          !function.body[i + 1].is("("))
        names.insert(token.text);
    }
  }
  return names;
}

bool is_script(const Function& function, const Statement& body) {
  const auto returns = std::ranges::count(function.body, "return", &Token::text);
  if (!function.name.is("main") || returns > 1) return false;
  if (returns == 0) return true;
  const Statement& last = body.parts.back();
  return last.kind == Statement::Kind::return_ &&
         (!last.value || last.value->kind == Expression::Kind::literal);
}

}  // namespace

Lowering::Lowering(const Unit& unit, const Entry& entry, const Source& source)
    : unit_(unit),
      entry_(entry),
      source_(source),
      scopes_(lowered_.program.names, names_in(unit)) {}

Lowered Lowering::lower(const Function& function) {
  if (function.result == Type::other)
    refuse(function.name, fmt::format("the result of '{}' is no int; other types are not supported",
                                      function.name.text));
  lowered_.function = function.name.text;
  lowered_.is_script = is_script(function, body_of(function));
  lowered_.has_result =
      function.result == Type::int_ && (!lowered_.is_script || entry_.purpose == Purpose::compare);
  for (const std::string& name : entry_.parameters) scopes_.reserve(name);
  std::optional<Var> result;
  if (lowered_.has_result) result = scopes_.reserve(std::string(kResult));
  finish(function, steps_of([&] {
           start_globals();
           start_parameters(function);
           body(function, result);
           if (result && entry_.purpose == Purpose::run)
             emit({Step::Kind::print, function.body.back().offset, tree_.var(*result)});
         }));
  return std::move(lowered_);
}

void Lowering::start_globals() {
  for (const Global& global : unit_.globals) {
    const std::string& name = global.name.text;
    const Var x = scopes_.allocate(name, name != kStopped, true);
    scopes_.declare(name, x);
    lowered_.own.insert(x);
    if (entry_.varying_globals.contains(name) || !global.is_defined) {
      lowered_.inputs.insert(x);
    } else if (global.initial.empty()) {
      assign(global.name, x, tree_.num(0));
    } else {
      ExpressionParser parser = unit_.parser_of(global.initial);
      const Expression initial = parser.int_value();
      if (!parser.is_at_end()) parser.missing("';'");
      const std::size_t mark = scopes_.mark();
      store(initial, x);
      scopes_.release(mark);
    }
  }
  scopes_.globals = scopes_.frame = scopes_.mark();
}

void Lowering::start_parameters(const Function& function) {
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    const auto& [name, is_int] = function.parameters[i];
    const Var x = i < entry_.parameters.size()
                      ? scopes_.reserve(entry_.parameters[i])
                      : scopes_.allocate(name.empty() ? "unnamed" : name, name != kStopped, true);
    lowered_.parameters.push_back(lowered_.program.names[x]);
    scopes_.declare(name, is_int ? std::optional(x) : std::nullopt);
    if (!is_int) continue;
    lowered_.inputs.insert(x);
    lowered_.own.insert(x);
  }
}

void Lowering::finish(const Function& function, Steps steps) {
  if (stopped_) {
    assign(function.name, *stopped_, tree_.num(0));
    emit_without_jumps(std::move(steps), kWholeRun, "stopped");
    // Two runs that abort are alike, whatever they had computed.
    const Steps forget = steps_of([&] {
      for (const Var x : lowered_.own.elements()) assign(function.name, x, tree_.num(0));
    });
    if (entry_.purpose == Purpose::compare)
      emit_if(function.name, tree_.make(Op::ne, tree_.var(*stopped_), tree_.num(0)), forget);
    steps = std::exchange(steps_, {});
  }
  std::vector<std::size_t> line_ends;
  for (std::size_t i = 0; i < source_.text.size(); ++i) {
    if (source_.text[i] == '\n') line_ends.push_back(i);
  }
  Program& program = lowered_.program;
  program.set_body(command_of(program, steps, [&](std::size_t offset) {
    return std::uint32_t(std::ranges::lower_bound(line_ends, offset) - line_ends.begin() + 1);
  }));
  program.set_pre(pre_);
  program.set_post(post_);
  program.declared = named_variables(program) | lowered_.own;
}

const Statement& Lowering::body_of(const Function& function) {
  const auto known = bodies_.find(&function);
  if (known != bodies_.end()) return known->second;
  return bodies_.emplace(&function, parse_body(unit_.parser_of(function.body))).first->second;
}

void Lowering::body(const Function& function, std::optional<Var> result) {
  const Label end = new_label();
  calls_.push_back({&function, result, end});
  Steps steps = steps_of([&] {
    block(body_of(function));
    if (!result || !falls_through(steps_)) return;
    const Token& brace = function.body.back();
    const std::string& name = function.name.text;
    assign(brace, *result,
           name == "main" ? tree_.num(0)
                          : tree_.var(arbitrary(brace, name + "_unreturned",
                                                fmt::format("'{}' may end with no result", name))));
  });
  calls_.pop_back();
  emit_without_jumps(std::move(steps), end, "returned");
}

void Lowering::statement(const Statement& s) {
  const std::size_t mark = scopes_.mark();
  switch (s.kind) {
    case Statement::Kind::block: block(s); break;
    case Statement::Kind::declaration: no_such_case();
    case Statement::Kind::expression: discard(s.value.value()); break;
    case Statement::Kind::if_: {
      const Term b = test(s.value.value());
      Steps yes = steps_of([&] { statement(s.parts[0]); });
      emit_if(s.token, b, std::move(yes), steps_of([&] { statement(s.parts[1]); }));
      break;
    }
    case Statement::Kind::while_:
    case Statement::Kind::do_: loop(s); break;
    case Statement::Kind::break_: leave(s.token, calls_.back().loop); break;
    case Statement::Kind::continue_: leave(s.token, calls_.back().turn); break;
    case Statement::Kind::return_:
      if (const std::optional<Var> result = calls_.back().result) {
        if (!s.value) refuse(s.token, "this 'return' has no value");
        store(*s.value, *result);
      } else if (s.value) {
        discard(*s.value);
      }
      leave(s.token, calls_.back().end);
      break;
    case Statement::Kind::assertion: {
      const Term p = annotation(s.value.value(), &Lowering::test);
      // ACSL computes with unbounded integers, and IMP's assertions wrap where the model does.
      if (entry_.model.wraps() && !nodes_where(p, is_arithmetic).empty())
        refuse(s.token, "arithmetic in an annotation is not supported where integers wrap");
      emit({Step::Kind::assert_, s.token.offset, p});
      break;
    }
  }
  scopes_.release(mark);
}

void Lowering::block(const Statement& s) {
  struct Declared {
    const Statement* declaration;
    Var x;
    std::size_t first_step;
  };
  const std::size_t mark = scopes_.mark();
  std::vector<Declared> declared;
  for (const Statement& part : s.parts) {
    if (part.kind != Statement::Kind::declaration) {
      statement(part);
      continue;
    }
    const std::size_t first_step = steps_.size();
    const Var x = declare(part);
    if (!part.value) declared.push_back({&part, x, first_step});
  }
  for (const auto& [declaration, x, first_step] : declared) {
    const Token& name = declaration->token;
    if (!may_read_first(std::span(steps_).subspan(first_step), x)) continue;
    const std::string doubt = fmt::format("'{}' may be read before it has a value", name.text);
    if (loops_ > 0) refuse(name, doubt);
    // Benchmarks for verifiers take the inputs of `main` in this way.
    if (!is_in_entry() || lowered_.function != "main")
      lowered_.warnings.push_back(
          warning_at(source_, name.offset, doubt + "; it is taken as an input"));
    lowered_.inputs.insert(x);
  }
  scopes_.release(mark);
}

Var Lowering::declare(const Statement& s) {
  const std::string& name = s.token.text;
  const bool is_input = s.value && is_input_call(*s.value) && loops_ == 0;
  const Var x =
      scopes_.allocate(is_in_entry() ? name : calls_.back().function->name.text + "_" + name,
                       is_in_entry() && name != kStopped, !s.value || is_input);
  scopes_.declare(name, x);
  if (is_in_entry()) lowered_.own.insert(x);
  if (is_input) {
    lowered_.inputs.insert(x);
  } else if (s.value) {
    const std::size_t mark = scopes_.mark();
    const std::size_t first_step = steps_.size();
    store(*s.value, x);
    if (may_read_first(std::span(steps_).subspan(first_step), x))
      refuse(s.token, fmt::format("'{}' is read in its own initial value", name));
    scopes_.release(mark);
  }
  return x;
}

// Every loop is first `while true`, with its test as a jump. Rotation gives most their test back.
void Lowering::loop(const Statement& s) {
  const Label whole = new_label();
  const Label turn = new_label();
  Step loop{Step::Kind::loop, s.token.offset, tree_.truth(true)};
  for (const Expression& e : s.invariants) {
    const Term p = annotation(e, &Lowering::test);
    loop.invariant = loop.invariant ? tree_.make(Op::and_, loop.invariant, p) : p;
  }
  if (s.variant) loop.variant = annotation(*s.variant, &Lowering::value);
  const auto exit_test = [&] {
    const Term b = s.value ? test(*s.value) : loop.term;
    if (steps_.empty()) {
      loop.term = b;
    } else if (!b.is(Op::true_)) {
      emit_if(s.token, negated(tree_, b), steps_of([&] { leave(s.token, whole); }));
    }
  };
  const Call outer = calls_.back();
  calls_.back().loop = whole;
  calls_.back().turn = turn;
  ++loops_;
  loop.first = steps_of([&] {
    if (s.kind == Statement::Kind::while_) exit_test();
    emit_without_jumps(steps_of([&] { statement(s.parts[0]); }), turn, "continue");
    if (s.step) discard(*s.step);
    if (s.kind == Statement::Kind::do_) exit_test();
  });
  --loops_;
  calls_.back() = outer;
  emit_without_jumps(rotated(tree_, std::move(loop), whole), whole, "break");
}

Term Lowering::annotation(const Expression& e, Term (Lowering::*sort)(const Expression&)) {
  Term t;
  if (!steps_of([&] { t = (this->*sort)(e); }).empty())
    refuse(e.token,
           "an annotation with a call, an assignment or a test as a number is not supported");
  return t;
}

void Lowering::leave(const Token& at, std::optional<Label> label) {
  if (!label) refuse(at, fmt::format("'{}' is outside any loop", at.text));
  emit({.kind = Step::Kind::leave, .offset = at.offset, .label = *label});
}

void Lowering::emit_without_jumps(Steps steps, Label label, const char* flag) {
  const auto new_flag = [&] { return scopes_.allocate(flag, false, true); };
  for (Step& step : without_jumps(tree_, std::move(steps), label, new_flag)) emit(std::move(step));
}

void Lowering::emit(Step step) {
  constexpr std::size_t kMostSteps = 1'000'000;
  if (++work_ > kMostSteps)
    throw Refusal{step.offset, "with its calls inlined, the function is too large"};
  steps_.push_back(std::move(step));
}

void Lowering::emit_if(const Token& at, Term test, Steps yes, Steps no) {
  emit({.kind = Step::Kind::if_,
        .offset = at.offset,
        .term = test,
        .first = std::move(yes),
        .second = std::move(no)});
}

void Lowering::assign(const Token& at, Var target, Term term) {
  emit({Step::Kind::assign, at.offset, term, target});
}

Steps Lowering::steps_of(const std::function<void()>& lower) {
  Steps outer = std::exchange(steps_, {});
  lower();
  return std::exchange(steps_, std::move(outer));
}

Var Lowering::temporary() {
  const Var x = scopes_.allocate("tmp", false, false);
  scopes_.declare("", x);
  return x;
}

}  // namespace imp::c
