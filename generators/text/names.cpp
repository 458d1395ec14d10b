#include "generators/text/names.hpp"

#include <array>
#include <utility>

namespace imp {

std::vector<std::string> awkward_names(Variation variation, const Dialect& dialect) {
  std::vector<std::string> names;
  const auto around_words = [&](const char* before, const char* after) {
    for (const std::string& word : dialect.words) names.push_back(before + word + after);
  };
  if (variation == Variation::keyword_names) {
    // An object in JavaScript has the first two, and the rest can be read as numbers.
    names = {"constructor", "length", "inf", "nan", "e"};
    around_words("", "q");
    around_words("q", "");
    for (const std::string& word : dialect.words) names.push_back(word.substr(0, word.size() - 1));
  } else if (variation == Variation::digits) {
    names = {"x1", "x0", "x01", "x10", "e9", "x2y", "q1234567890"};
    around_words("", "1");
  } else if (variation == Variation::underscores) {
    names = {"_", "_x", "x_", "x_y", "x__y", "__proto__"};
    around_words("", "_");
    around_words("", "_x");
    around_words("_", "");
  } else if (variation == Variation::capitals) {
    names = {"X", "Y", "A", "Z", "xY", "Xy", "toString"};
  } else if (variation == Variation::very_long_names) {
    for (const std::size_t length : {9U, 17U, 33U, 65U, 257U}) {
      for (const char last : {'a', 'b'}) names.push_back(std::string(length, 'q') + last);
    }
  }
  std::erase_if(names, [&](const std::string& word) { return !dialect.allows_name(word); });
  return names;
}

void rename_for(const Dialect& dialect, Variations variations, Rng& rng, Case& c) {
  const Variation variation =
      rng.pick(std::array{Variation::keyword_names, Variation::keyword_names, Variation::digits,
                          Variation::underscores, Variation::capitals, Variation::very_long_names});
  const std::vector<std::string> awkward = variations.has(variation) && rng.coin()
                                               ? awkward_names(variation, dialect)
                                               : std::vector<std::string>();
  Names names;
  for (const Var x : c.names().all()) {
    std::string word = !awkward.empty() && rng.percent(60) ? rng.pick(awkward) : c.names()[x];
    for (std::size_t i = 0; !dialect.allows_name(word) || names.find(word); ++i)
      word = Names::standard(i + 1)[Var(i)];
    names.intern(word);
  }
  c.program.names = std::move(names);
}

}  // namespace imp
