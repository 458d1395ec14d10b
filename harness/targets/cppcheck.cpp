// Cppcheck's warnings, as `line:column:id:message`, and its dump, which has an element on each
// line.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/claims.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// The warnings that stand at a condition, and say what it always is.
constexpr auto kConditionWarnings = std::to_array<std::string_view>(
    {"knownConditionTrueFalse", "identicalInnerCondition", "identicalConditionAfterEarlyExit",
     "incorrectLogicOperator", "multiCondition", "oppositeInnerCondition"});
constexpr auto kRefusals = std::to_array<std::string_view>(
    {"syntaxError", "internalAstError", "internalError", "cppcheckError", "unknownMacro"});

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// Empty if the element has no such attribute.
std::string_view attribute(std::string_view element, std::string_view key) {
  const std::string opening = fmt::format(" {}=\"", key);
  const std::size_t at = element.find(opening);
  if (at == std::string_view::npos) return {};
  element.remove_prefix(at + opening.size());
  return element.substr(0, element.find('"'));
}

Place place_of(std::string_view token) {
  return {read_ordinal(attribute(token, "linenr")), read_ordinal(attribute(token, "column"))};
}

std::string_view in_xml(Op op) {
  static const std::map<Op, std::string_view> escaped = {
      {Op::eq, "=="},    {Op::lt, "&lt;"},         {Op::le, "&lt;="}, {Op::gt, "&gt;"},
      {Op::ge, "&gt;="}, {Op::and_, "&amp;&amp;"}, {Op::or_, "||"},   {Op::not_, "!"},
      {Op::true_, "1"},  {Op::false_, "0"}};
  return escaped.contains(op) ? escaped.at(op) : spelling(op);
}

class CppcheckOutput {
 public:
  CppcheckOutput(std::string_view output, const Listing& listing) : listing_(listing) {
    std::string_view values_id;
    for (const std::string_view line : split(output, '\n')) {
      if (line.starts_with("<token ")) {
        tokens_.emplace(attribute(line, "id"), line);
        if (listing.terms.contains(place_of(line))) placed_.emplace(place_of(line), line);
      } else if (line.starts_with("<values ")) {
        values_id = attribute(line, "id");
      } else if (line.starts_with("<value ")) {
        values_[values_id].push_back(line);
      } else if (!line.starts_with('<')) {
        warnings_.push_back(line);
      }
    }
    std::erase_if(placed_, [&](const auto& entry) {
      return !is_unchanged(entry.second, listing.terms.at(entry.first));
    });
  }

  std::optional<Claims> claims() {
    if (tokens_.empty()) return std::nullopt;
    for (const std::string_view warning : warnings_) {
      const std::vector<std::string_view> fields = split(warning, ':');
      if (fields.size() < 4) continue;
      if (std::ranges::count(kRefusals, fields[2]) > 0) return std::nullopt;
      read_warning({read_ordinal(fields[0]), read_ordinal(fields[1])}, fields[2], warning);
    }
    for (const auto& [place, token] : placed_) {
      for (const std::string_view value : values_[attribute(token, "values")])
        read_value(place, value);
    }
    return std::move(claims_);
  }

 private:
  /// Cppcheck rewrites `x - -1` as `x + 1`, and more. Only where its tree is still ours does a
  /// claim speak of our term.
  [[nodiscard]] bool is_unchanged(std::string_view token, Term t) const {
    const std::string_view text = attribute(token, "str");
    if (t.is(Op::num)) return text == t.value().str();
    if (t.is(Op::var)) {
      const auto written = listing_.terms.find(place_of(token));
      return !attribute(token, "varId").empty() && written != listing_.terms.end() &&
             written->second.id() == t.id();
    }
    const auto has_operand = [&](std::string_view key, Term operand) {
      const auto found = tokens_.find(attribute(token, key));
      return found == tokens_.end() ? !operand : operand && is_unchanged(found->second, operand);
    };
    return text == in_xml(t.op()) && has_operand("astOperand1", t.child(0)) &&
           has_operand("astOperand2", t.child(1));
  }

  /// The number in a value that speaks of every path.
  static std::optional<Int> number_in(std::string_view value) {
    const auto is_zero = [&](std::string_view key) {
      return attribute(value, key).empty() || attribute(value, key) == "0";
    };
    return is_zero("path") && is_zero("indirect") ? Int::parse(attribute(value, "intvalue"))
                                                  : std::nullopt;
  }

  static bool is_known(std::string_view value) {
    return attribute(value, "known") == "true" && attribute(value, "bound") == "Point";
  }

  void read_warning(Place place, std::string_view id, std::string_view warning) {
    if (!placed_.contains(place)) return;
    const auto claim = [&](Place at, int n) {
      claims_.push_back(
          {at, [n](const Int& value) { return value == n; }, std::string(warning), kFalseWarning});
    };
    if (id == "zerodiv" && is_division(listing_.terms.at(place).op())) {
      // It also warns of a zero on one path, which no single run can contradict.
      const std::string_view divisor = tokens_.at(attribute(placed_.at(place), "astOperand2"));
      const auto is_zero = [](std::string_view value) {
        return is_known(value) && number_in(value) == Int(0);
      };
      if (placed_.contains(place_of(divisor)) &&
          std::ranges::any_of(values_[attribute(divisor, "values")], is_zero))
        claim(place_of(divisor), 0);
    }
    if (std::ranges::count(kConditionWarnings, id) == 0 ||
        !is_condition(listing_.terms.at(place).op()))
      return;
    if (mentions(warning, "always true") || mentions(warning, "always evaluates to true")) {
      claim(place, 1);
    } else if (mentions(warning, "always false") ||
               mentions(warning, "always evaluates to false") ||
               mentions(warning, "dead code block")) {
      claim(place, 0);
    }
  }

  void read_value(Place place, std::string_view value) {
    const std::optional<Int> number = number_in(value);
    if (!number) return;
    const auto claim = [&](Op relation) {
      claims_.push_back(
          {place, [relation, n = *number](const Int& v) { return compare(relation, v, n); },
           fmt::format("always {} {}, in the dump: {}", spelling(relation), number->str(), value)});
    };
    if (is_known(value)) claim(Op::eq);
    if (attribute(value, "impossible") != "true") return;
    // The bound is one of the values that are impossible.
    const std::string_view bound = attribute(value, "bound");
    if (bound == "Point") claim(Op::ne);
    if (bound == "Upper") claim(Op::gt);
    if (bound == "Lower") claim(Op::lt);
  }

  const Listing& listing_;
  std::unordered_map<std::string_view, std::string_view> tokens_;  // By id.
  std::unordered_map<std::string_view, std::vector<std::string_view>> values_;
  std::map<Place, std::string_view> placed_;  // The tokens that are terms of ours.
  std::vector<std::string_view> warnings_;
  Claims claims_;
};

}  // namespace

std::optional<Claims> cppcheck_claims(std::string_view output, const Listing& listing) {
  return CppcheckOutput(output, listing).claims();
}

}  // namespace imp
