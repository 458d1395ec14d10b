#include <string_view>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct SwappedPrecedence final : Grammar {
  [[nodiscard]] Level level(Op op) const override {
    if (!is_arithmetic(op)) return level_of(op);
    return level_of(op) == level::kSum ? level::kProduct : level::kSum;
  }
};

struct AndAsLooseAsOr final : Grammar {
  [[nodiscard]] Level level(Op op) const override {
    return level_of(op == Op::and_ ? Op::or_ : op);
  }
};

struct SubtractionToTheRight final : Grammar {
  [[nodiscard]] bool groups_to_the_right(Op op) const override {
    return op == Op::sub || Grammar::groups_to_the_right(op);
  }
};

struct GreedyNot final : Grammar {
  [[nodiscard]] Level scope_of_not() const override { return level::kConjunction; }
};

struct LiteralInAWord final : Grammar {
  [[nodiscard]] Int literal(std::string_view digits) const override {
    return Grammar::literal(digits).wrapped(64);
  }
};

struct KeywordAsPrefix final : Lexer {
  [[nodiscard]] std::size_t word_length(std::string_view text) const override {
    for (const std::string_view keyword : {"skip", "while", "then", "if"}) {
      if (text.starts_with(keyword)) return keyword.size();
    }
    return Lexer::word_length(text);
  }
};

struct BareRightOperand final : Printer {
  [[nodiscard]] bool needs_brackets(Op parent, Op child, Side /*side*/) const override {
    return level_of(child) < level_of(parent);
  }
};

struct FlattenedSequence final : Printer {
  [[nodiscard]] bool needs_group(Term /*statement*/) const override { return false; }
};

}  // namespace

Faults syntax_faults() {
  constexpr Part kText = Part::text;
  return {
      fault<SwappedPrecedence>(kText, "parser.swapped_precedence",
                               "+ and - bind tighter than * and /."),
      fault<AndAsLooseAsOr>(kText, "parser.and_as_loose_as_or", "and and or share one level."),
      fault<SubtractionToTheRight>(kText, "parser.subtraction_to_the_right",
                                   "a - b - c is read as a - (b - c)."),
      fault<GreedyNot>(kText, "parser.greedy_not", "not a and b is read as not (a and b)."),
      fault<LiteralInAWord>(kText, "parser.literal_in_a_word", "A literal is read into 64 bits.",
                            Depth::word_boundary),
      fault<KeywordAsPrefix>(kText, "parser.keyword_as_prefix",
                             "A keyword is matched as the prefix of a name."),
      fault<BareRightOperand>(kText, "printer.bare_right_operand",
                              "a - (b - c) is printed without its brackets."),
      fault<FlattenedSequence>(kText, "printer.flattened_sequence",
                               "(c1; c2); c3 is printed without its brackets."),
  };
}

}  // namespace imp
