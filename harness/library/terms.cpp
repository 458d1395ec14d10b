#include "harness/library/terms.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/thread.hpp"
#include "src/syntax/json.hpp"
#include "src/syntax/limits.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

// The installed enumeration never changes its values, so this is in its order.
constexpr std::array kPublicOps = {Op::num,     Op::var,    Op::add,   Op::sub,     Op::mul,
                                   Op::div,     Op::mod,    Op::true_, Op::false_,  Op::eq,
                                   Op::ne,      Op::lt,     Op::le,    Op::gt,      Op::ge,
                                   Op::not_,    Op::and_,   Op::or_,   Op::implies, Op::skip,
                                   Op::assert_, Op::assign, Op::seq,   Op::if_,     Op::while_};

constexpr auto kToPublic = tabulate<kOps, [](Op op) {
  return impcheck::Op(std::ranges::find(kPublicOps, op) - kPublicOps.begin());
}>();

Op op_of(const impcheck::Term& term) {
  if (std::size_t(term.op) >= kPublicOps.size()) throw InputError("a term has an unknown Op");
  return kPublicOps[std::size_t(term.op)];
}

bool is_sequence(const impcheck::Term& term) {
  return term.op == impcheck::Op::seq && term.children.size() == 2;
}

/// Groups that nest to the left more deeply than this are opened, which keeps the meaning.
constexpr std::size_t kDeepestGroup = 200;

class TermReader {
 public:
  explicit TermReader(Program& into) : program_(into), tree_(into.tree) {}

  Term read(const impcheck::Term& term, Sort sort, std::size_t depth) {
    if (depth > kMaxOperatorChain + kMaxNesting) throw InputError("the term is nested too deeply");
    const Op op = op_of(term);
    const Sort own = sort_of(term);
    if (own != sort && !(own == Sort::test && sort == Sort::assertion))
      throw InputError(fmt::format("expected {}, found '{}'", name(sort), spelling(op)));
    if (is_sequence(term)) return sequence(term, depth);
    std::size_t least = 0;
    const std::vector<Sort> sorts = parts_of(op, sort, least);
    if (term.children.size() < least || term.children.size() > sorts.size())
      throw InputError(fmt::format("wrong number of parts in '{}': it has {}", spelling(op),
                                   term.children.size()));
    Children parts;
    for (std::size_t i = 0; i < term.children.size(); ++i)
      parts[i] = read(term.children[i], sorts[i], depth + 1);
    if (op == Op::num) return tree_.num(from_public(term.value));
    if (op == Op::var) return tree_.var(read_variable(term.name, program_.names));
    if (op == Op::assign) return tree_.assign(read_variable(term.name, program_.names), parts[0]);
    return tree_.make(op, parts[0], parts[1], parts[2], parts[3]);
  }

 private:
  static std::vector<Sort> parts_of(Op op, Sort sort, std::size_t& least) {
    using enum Sort;
    std::vector<Sort> sorts;
    if (is_binary(op)) sorts.assign(2, is_connective(op) ? sort : expression);
    if (op == Op::not_) sorts = {sort};
    if (op == Op::assert_) sorts = {assertion};
    if (op == Op::assign) sorts = {expression};
    if (op == Op::seq) sorts = {command, command};
    if (op == Op::if_) sorts = {test, command, command};
    if (op == Op::while_) sorts = {test, command, assertion, expression};
    least = op == Op::while_ ? 2 : sorts.size();
    return sorts;
  }

  Term sequence(const impcheck::Term& term, std::size_t depth) {
    std::size_t groups = 0;
    for (const impcheck::Term* left = &term; is_sequence(*left); left = left->children.data())
      ++groups;
    std::vector<Term> parts;
    for (std::vector<const impcheck::Term*> rest = {&term}; !rest.empty();) {
      const impcheck::Term& next = *rest.back();
      rest.pop_back();
      if (is_sequence(next) && (rest.empty() || groups > kDeepestGroup)) {
        rest.insert(rest.end(), {&next.children[1], next.children.data()});
      } else {
        parts.push_back(read(next, Sort::command, depth + 1));
      }
    }
    return tree_.sequence(parts);
  }

  Program& program_;
  Tree& tree_;
};

}  // namespace

impcheck::Integer to_public(const Int& n) {
  return n.is_small() ? impcheck::Integer(n.small()) : impcheck::Integer(n.str());
}

Int from_public(const impcheck::Integer& n) {
  return n.fits_slong_p() ? Int(n.get_si()) : Int::parse(n.get_str()).value_or(0);
}

impcheck::Term to_public(Term t, const Program& program) {
  impcheck::Term whole;
  impcheck::Term* term = &whole;
  for (; t.is(Op::seq); t = t.right(), term = &term->children[1]) {
    term->op = impcheck::Op::seq;
    term->children.resize(2);
    term->children[0] = to_public(t.left(), program);
  }
  while (t.is(Op::call)) t = Bexp(t).expansion();
  if (t.is(Op::print) || (t.is(Op::assert_) && Com(t).is_assumption())) {
    throw InputError(
        fmt::format("line {}: a Term cannot hold '{}'; remove it, or use the command line",
                    program.span(t.id()).line, t.is(Op::print) ? "print" : "assume"));
  }
  term->op = kToPublic[t.op()];
  if (t.is(Op::num)) term->value = to_public(t.value());
  if (t.is(Op::var) || t.is(Op::assign)) term->name = program.names[t.var()];
  std::size_t count = t.is(Op::num) || t.is(Op::var) ? 0 : kMaxChildren;
  while (count > 0 && !t.child(count - 1)) --count;
  term->children.reserve(count);
  // A variant follows an invariant, so `true` stands in for a missing one.
  for (std::size_t i = 0; i < count; ++i)
    term->children.push_back(t.child(i) ? to_public(t.child(i), program)
                                        : impcheck::Term{impcheck::Op::true_});
  return whole;
}

Sort sort_of(const impcheck::Term& term) {
  const Op op = op_of(term);
  if (is_condition(op)) return op == Op::implies ? Sort::assertion : Sort::test;
  return is_command(op) ? Sort::command : Sort::expression;
}

Term from_public(const impcheck::Term& term, Sort sort, Program& into) {
  return TermReader(into).read(term, sort, 0);
}

Program program_of(const impcheck::Term& command) {
  Program program;
  program.set_body(from_public(command, Sort::command, program));
  return program;
}

void with_stack_for(const impcheck::Term& term, const std::function<void()>& work) {
  constexpr std::size_t kSafeDepth = 100;
  for (std::vector<std::pair<const impcheck::Term*, std::size_t>> rest = {{&term, 0}};
       !rest.empty();) {
    const auto [next, depth] = rest.back();
    rest.pop_back();
    if (depth > kSafeDepth) {
      in_parallel(1, [&](std::size_t) { work(); });
      return;
    }
    for (const impcheck::Term& child : next->children) {
      const bool is_rest = is_sequence(*next) && &child == &next->children[1];
      if (!child.children.empty()) rest.emplace_back(&child, depth + (is_rest ? 0 : 1));
    }
  }
  work();
}

Program read_text(std::string_view text, c::Purpose purpose, Model& model) try {
  const std::optional<c::File> file = c::File::read(
      make_source("<text>", text), model, [](const std::string&) { return std::nullopt; });
  if (!file) return parse(text);
  c::Entry entry{purpose, model};
  if (purpose == c::Purpose::verify && file->function_for(entry) != "main")
    entry.varying_globals = file->varying_globals();
  c::Lowered lowered = file->lower(entry);
  if (purpose == c::Purpose::verify) c::bound_inputs(lowered, model);
  if (model.division == Model().division) model.division = Division::trunc;
  return std::move(lowered.program);
} catch (const c::NotC&) {
  return parse(text);
}

}  // namespace imp
