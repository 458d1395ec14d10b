#include <set>
#include <string>
#include <utility>

#include "generators/shrink/edits.hpp"
#include "generators/shrink/shrink_text.hpp"
#include "generators/text/texts.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

class LayoutShrinker {
 public:
  LayoutShrinker(const TextWriter& writer, Case& c, const std::function<bool(Case&)>& fails)
      : writer_(writer), c_(c), fails_(fails), style_(writer.dialect, c.choice) {}

  void shrink() {
    for (const Variation variation : kEvery<Variation>)
      try_style([&](TextStyle& style) { style.percent[variation] = 0; });
    for (const Var x : c_.names().all()) shorten_name(x);
    drop_long_names();
    lower(&TextStyle::remark);
    for (std::size_t before = SIZE_MAX; style_.used.size() < before;) {
      before = style_.used.size();
      for (const TextStyle::Use& use : std::set(style_.used))
        try_style([&](TextStyle& style) { style.undone.insert(use); });
    }
    lower(&TextStyle::depth);
  }

 private:
  bool accepts(Case c, TextStyle style) {
    style.used.clear();
    c.text = writer_.write(c, style);
    if (c.text != c_.text && !fails_(c)) return false;
    c_ = std::move(c);
    style_ = std::move(style);
    return true;
  }

  bool try_style(const std::function<void(TextStyle&)>& change) {
    TextStyle style = style_;
    change(style);
    return accepts(c_, std::move(style));
  }

  void lower(std::size_t TextStyle::* field) {
    for (std::size_t value = 0; value < style_.*field; ++value) {
      if (try_style([&](TextStyle& style) { style.*field = value; })) return;
    }
  }

  bool try_name(Var x, const std::string& word) {
    if (!writer_.dialect.allows_name(word) || c_.names().find(word)) return false;
    Case c = c_;
    c.program.names = {};
    for (const Var y : c_.names().all()) c.program.names.intern(y == x ? word : c_.names()[y]);
    return accepts(std::move(c), style_);
  }

  /// To the tree's own shrinker, a variable is as small as a literal.
  void drop_long_names() {
    for (std::size_t i = nodes_of(c_.body(), Op::var).size(); i-- > 0;) {
      const Term use = nodes_of(c_.body(), Op::var)[i];
      if (c_.names()[use.var()].size() > 1)
        accepts(with_replaced(c_, use, [](Case& c) { return c.program.tree.num(0); }), style_);
    }
  }

  void shorten_name(Var x) {
    if (c_.names()[x].size() == 1) return;
    for (const char* const letter : {"x", "y", "z"}) {
      if (try_name(x, letter)) return;
    }
    for (std::size_t length = c_.names()[x].size() / 2; length > 0; length /= 2) {
      for (std::size_t at = 0; at + length <= c_.names()[x].size();) {
        if (!try_name(x, c_.names()[x].erase(at, length))) at += length;
      }
    }
  }

  const TextWriter& writer_;
  Case& c_;
  const std::function<bool(Case&)>& fails_;
  TextStyle style_;
};

}  // namespace

void TextWriter::shrink(Case& c, const std::function<bool(Case&)>& fails) const {
  if (kind_ != TextKind::anything) {
    if (c.text == write(c)) LayoutShrinker(*this, c, fails).shrink();
    return;
  }
  // The tree says nothing about such a text.
  Case bare{.model = c.model};
  bare.program.set_body(bare.program.tree.skip());
  bare.text = labelled(shrink_text(c.text.value().bytes, [&](const std::string& bytes) {
    bare.text = labelled(bytes);
    return fails(bare);
  }));
  c = std::move(bare);
}

}  // namespace imp
