#include "src/semantics/quick_run.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "src/semantics/evaluator.hpp"
#include "src/semantics/lasso.hpp"

namespace imp {
namespace {

/// An expression or a test is first tried on words. Where a value is large or absent, or anything
/// goes wrong, the evaluator takes it from the start.
class QuickRun {
 public:
  QuickRun(const Setting& setting, const Tree& tree, Store store)
      : tree_(tree),
        nodes_(&tree[NodeId{}].node()),
        s_(setting, std::move(store)),
        least_(std::max(setting.model.least_word(), INT64_MIN / 2)),
        greatest_(std::min(setting.model.greatest_word(), INT64_MAX / 2)),
        spare_bits_(setting.model.wraps() ? 64 - setting.model.width() : 0) {}

  Run run(NodeId c) {
    exec(c);
    return s_.finish();
  }

 private:
  /// No value that is worked on here is this one.
  static constexpr std::int64_t kNoWord = INT64_MIN;

  enum class Truth : std::uint8_t { no, yes, not_on_words };

  [[nodiscard]] const Node& at(NodeId id) const { return nodes_[index(id)]; }
  [[nodiscard]] bool in_range(std::int64_t n) const { return n >= least_ && n <= greatest_; }

  [[nodiscard, gnu::always_inline]] std::int64_t operand(NodeId id) const {
    const Node& e = at(id);
    if (e.op == Op::var) {
      const Int& n = s_.store[Var(e.payload)];
      return n.is_small() ? n.small() : kNoWord;
    }
    if (e.op == Op::num) {
      const Int& n = tree_[id].value();
      return n.is_small() && in_range(n.small()) ? n.small() : kNoWord;
    }
    return operation(e);
  }

  [[nodiscard]] std::int64_t operation(const Node& e) const {
    const std::int64_t a = operand(e.children[0]);
    const std::int64_t b = operand(e.children[1]);
    if (a == kNoWord || b == kNoWord) return kNoWord;
    std::int64_t r = 0;
    switch (kind_of<Arithmetic>(e.op)) {
      case Arithmetic::add: r = a + b; break;
      case Arithmetic::sub: r = a - b; break;
      case Arithmetic::mul:
        if (__builtin_mul_overflow(a, b, &r)) return kNoWord;
        break;
      case Arithmetic::div:
        if (b == 0) return kNoWord;
        r = word_quotient(a, b, s_.model().division);
        break;
      case Arithmetic::mod:
        if (b == 0) return kNoWord;
        r = word_remainder(a, b, s_.model().division);
        break;
    }
    if (in_range(r)) [[likely]]
      return r;
    return spare_bits_ == 0 ? kNoWord
                            : std::int64_t(std::uint64_t(r) << spare_bits_) >> spare_bits_;
  }

  [[nodiscard, gnu::always_inline]] Truth comparison(const Node& b) const {
    const std::int64_t n1 = operand(b.children[0]);
    const std::int64_t n2 = operand(b.children[1]);
    if (n1 == kNoWord || n2 == kNoWord) return Truth::not_on_words;
    return compare(b.op, n1, n2) ? Truth::yes : Truth::no;
  }

  [[nodiscard]] Truth test(NodeId id) const {
    const Node& b = at(id);
    switch (Bexp(tree_[id]).kind()) {
      case BexpKind::true_: return Truth::yes;
      case BexpKind::false_: return Truth::no;
      case BexpKind::comparison: return comparison(b);
      case BexpKind::not_: {
        const Truth inner = test(b.children[0]);
        if (inner == Truth::not_on_words) return inner;
        return inner == Truth::yes ? Truth::no : Truth::yes;
      }
      case BexpKind::and_:
      case BexpKind::or_: {
        const Truth left = test(b.children[0]);
        return left == (b.op == Op::and_ ? Truth::yes : Truth::no) ? test(b.children[1]) : left;
      }
      case BexpKind::implies:
      case BexpKind::call: break;
    }
    return Truth::not_on_words;
  }

  [[gnu::noinline]] bool holds_slowly(NodeId b) { return eval_.beval(Bexp(tree_[b]), s_); }

  [[gnu::always_inline]] bool holds(NodeId b) {
    const Truth truth = is_comparison(at(b).op) ? comparison(at(b)) : test(b);
    return truth == Truth::not_on_words ? holds_slowly(b) : truth == Truth::yes;
  }

  [[gnu::noinline]] void assign_slowly(Var x, NodeId e) {
    s_.write(x, eval_.aeval(Aexp(tree_[e]), s_));
  }

  [[gnu::always_inline]] void assign(const Node& c) {
    const auto x = Var(c.payload);
    const std::int64_t n = operand(c.children[0]);
    if (n != kNoWord && s_.store[x].is_small()) [[likely]] {
      s_.store.set(x, n);
    } else {
      assign_slowly(x, c.children[0]);
    }
    s_.step();
  }

  [[gnu::noinline]] void loop(const Node& c) {
    for (Lasso lasso; !lasso.closes(s_.store); ++s_.iterations) {
      const bool goes_on = holds(c.children[0]);
      if (!s_.step() || !goes_on) return;
      exec(c.children[1]);
      if (!s_.step()) return;
    }
    s_.end(Stop::lasso);
  }

  void exec(NodeId id) {
    for (const Node* rest = &at(id);; rest = &at(rest->children[1])) {
      const bool is_last = rest->op != Op::seq;
      const Node& c = is_last ? *rest : at(rest->children[0]);
      if (c.op == Op::assign) {
        assign(c);
      } else {
        control(c);
      }
      if (is_last || !s_.step()) return;
    }
  }

  void control(const Node& c) {
    switch (kind_of<ComKind>(c.op)) {
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: break;
      case ComKind::assign:
      case ComKind::seq: exec(NodeId(&c - nodes_)); break;
      case ComKind::if_: {
        const bool is_true = holds(c.children[0]);
        if (s_.step()) exec(c.children[is_true ? 1 : 2]);
        break;
      }
      case ComKind::while_: loop(c); break;
    }
  }

  const Tree& tree_;
  const Node* nodes_;
  Evaluator eval_;
  Execution s_;
  std::int64_t least_;  // Of the values that are both the model's and small.
  std::int64_t greatest_;
  unsigned spare_bits_;  // Of a word, above a value that wraps. 0 if values do not.
};

}  // namespace

Run quick_run(const Setting& setting, Com c, Store store) {
  return QuickRun(setting, c.tree(), std::move(store)).run(c.id());
}

}  // namespace imp
