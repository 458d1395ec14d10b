// Eva prints the argument of `Frama_C_show_each` for each abstract state that reaches the call. One
// message is about some paths only, so the claim is the union of all those for a line.

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "harness/targets/claims.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kShowEach = "Frama_C_show_each";

/// Whether `n` is in `{0; 3}`, `[0..99]` or `[0..--],0%3`. Any other text admits every value.
bool eva_admits(std::string_view set, const Int& n) {
  if (take_prefix(set, "{") && set.ends_with('}')) {
    return std::ranges::any_of(
        split(set.substr(0, set.size() - 1), ';'),
        [&](std::string_view element) { return Int::parse(element).value_or(n) == n; });
  }
  const std::size_t dots = set.find("..");
  const std::size_t end = set.find(']');
  if (!set.starts_with('[') || end == std::string_view::npos || dots > end) return true;
  if (n < Int::parse(set.substr(1, dots - 1)).value_or(n) ||
      n > Int::parse(set.substr(dots + 2, end - dots - 2)).value_or(n))
    return false;
  std::string_view rest = set.substr(end + 1);
  if (!take_prefix(rest, ",")) return true;
  const std::vector<std::string_view> congruence = split(rest, '%');
  if (congruence.size() != 2) return true;
  const std::optional<Int> residue = Int::parse(congruence[0]);
  const std::optional<Int> modulus = Int::parse(congruence[1]);
  return !residue || !modulus || *modulus == 0 ||
         remainder(n - *residue, *modulus, Division::floor) == 0;
}

/// A long message goes on in indented lines.
std::vector<std::string> eva_messages(std::string_view output) {
  std::vector<std::string> messages;
  for (const std::string_view line : split(output, '\n')) {
    const auto offset = std::size_t(line.data() - output.data());
    const bool is_indented = offset > 0 && output[offset - 1] == ' ';
    if (!is_indented || messages.empty()) messages.emplace_back();
    messages.back() += std::string(line) + " ";
  }
  return messages;
}

}  // namespace

std::optional<Claims> eva_claims(std::string_view output, const Listing& listing) {
  // Silence means dead code only if the analysis came to its end.
  if (output.find("done for function main") == std::string_view::npos &&
      output.find("ANALYSIS SUMMARY") == std::string_view::npos)
    return std::nullopt;
  std::map<std::size_t, std::set<std::string>> shown;
  for (const std::string& message : eva_messages(output)) {
    const std::vector<std::string_view> fields = split(message, ':');
    const auto at = std::ranges::find(fields, kShowEach);
    if (at == fields.end()) continue;
    if (at == fields.begin() || at + 1 == fields.end() || read_ordinal(at[-1]) == 0)
      return std::nullopt;
    shown[read_ordinal(at[-1])].emplace(at[1]);
  }
  if (shown.empty() && listing.text.find(kShowEach) == std::string::npos) return Claims();

  Claims claims;
  std::size_t line = 1;
  std::size_t offset = 0;
  for (const auto& [place, term] : listing.terms) {
    for (; line < place.first; ++line) offset = listing.text.find('\n', offset) + 1;
    if (!trimmed(std::string_view(listing.text).substr(offset, place.second))
             .starts_with(kShowEach))
      continue;
    const std::vector<std::string> sets(shown[line].begin(), shown[line].end());
    const auto admits = [sets](const Int& n) {
      return std::ranges::any_of(sets, [&](const std::string& set) { return eva_admits(set, n); });
    };
    claims.push_back(
        {place, admits,
         sets.empty() ? "the line is never reached" : "always in " + joined(sets, " or ")});
  }
  return claims;
}

}  // namespace imp
