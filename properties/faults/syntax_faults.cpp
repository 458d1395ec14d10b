#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct SwappedPrecedence final : Grammar {
  [[nodiscard]] Level level(Op op) const override {
    if (!is_arithmetic(op)) return level_of(op);
    return level_of(op) == Level::sum ? Level::product : Level::sum;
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
  [[nodiscard]] Level scope_of_not() const override { return Level::conjunction; }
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
      {"parser.swapped_precedence", "+ and - bind tighter than * and /.", kText,
       plant<Grammar, SwappedPrecedence>},
      {"parser.and_as_loose_as_or", "and and or share one level.", kText,
       plant<Grammar, AndAsLooseAsOr>},
      {"parser.subtraction_to_the_right", "a - b - c is read as a - (b - c).", kText,
       plant<Grammar, SubtractionToTheRight>},
      {"parser.greedy_not", "not a and b is read as not (a and b).", kText,
       plant<Grammar, GreedyNot>},
      {"parser.literal_in_a_word", "A literal is read into 64 bits.", kText,
       plant<Grammar, LiteralInAWord>, Depth::word_boundary},
      {"parser.keyword_as_prefix", "A keyword is matched as the prefix of a name.", kText,
       plant<Lexer, KeywordAsPrefix>},
      {"printer.bare_right_operand", "a - (b - c) is printed without its brackets.", kText,
       plant<Printer, BareRightOperand>},
      {"printer.flattened_sequence", "(c1; c2); c3 is printed without its brackets.", kText,
       plant<Printer, FlattenedSequence>},
  };
}

}  // namespace imp
