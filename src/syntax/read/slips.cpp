#include "src/syntax/read/slips.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "src/support/text.hpp"

namespace imp {

bool one_slip_apart(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (a == b || a.size() > b.size() + 1) return false;
  if (a.size() == b.size() && lower_case(a) == lower_case(b)) return true;
  if (a.size() < 3) return false;
  const auto at = std::size_t(std::ranges::mismatch(a, b).in1 - a.begin());
  if (a.size() > b.size()) return a.substr(at + 1) == b.substr(at);
  if (a.substr(at + 1) == b.substr(at + 1)) return true;
  return a[at] == b[at + 1] && a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2);
}

std::string_view intended_keyword(std::string_view word) {
  const std::string lower = lower_case(word);
  for (const std::string_view keyword :
       {"while", "if", "then", "else", "end", "done", "do", "skip", "assert", "assume", "print",
        "for", "return", "begin", "invariant", "variant", "predicate", "int"}) {
    if (word.size() > 2 && one_slip_apart(lower, keyword)) return keyword;
  }
  return "";
}

}  // namespace imp
