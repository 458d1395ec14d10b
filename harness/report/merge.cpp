#include "harness/report/merge.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/report/report_json.hpp"
#include "src/support/error.hpp"

namespace imp {
namespace {

struct Piece {
  std::string path;
  Report report;
};

void require_same_check(const Piece& a, const Piece& b) {
  const auto require = [&](std::string_view what, const auto& first, const auto& second) {
    if (first == second) return;
    throw InputError(fmt::format(
        "{} and {} are shards of different checks: {} is '{}' in one and '{}' in the other", a.path,
        b.path, what, first, second));
  };
  if (const std::string first = a.report.maker(), second = b.report.maker(); first != second) {
    throw InputError(fmt::format(
        "{} and {} are shards of different checks: one is by {} and the other by {}, whose "
        "generators may make other cases of a seed; run all shards with one version",
        a.path, b.path, first, second));
  }
  require("the seed", a.report.seed, b.report.seed);
  require("the number of shards", a.report.shard.count, b.report.shard.count);
  require("the command", a.report.command, b.report.command);
  require("the digest of the programs", a.report.digest, b.report.digest);
  require("the number of properties", a.report.results.size(), b.report.results.size());
  for (std::size_t i = 0; i < a.report.results.size(); ++i)
    require("a property", a.report.results[i].id, b.report.results[i].id);
}

/// By their indices.
std::map<std::uint64_t, Piece> read_pieces(const std::vector<std::string>& paths) {
  std::map<std::uint64_t, Piece> pieces;
  for (const std::string& path : paths) {
    const Piece piece{path, read_report(path)};
    const Shard shard = piece.report.shard;
    if (piece.report.results.empty())
      throw InputError(path + ": the check that began this report did not finish");
    if (shard.index == 0 || shard.index > shard.count)
      throw InputError(fmt::format("{}: there is no shard {}/{}", path, shard.index, shard.count));
    if (!pieces.empty()) require_same_check(pieces.begin()->second, piece);
    if (const auto [earlier, is_new] = pieces.emplace(shard.index, piece); !is_new)
      throw InputError(fmt::format("shard {}/{} is repeated: in {} and in {}", shard.index,
                                   shard.count, earlier->second.path, path));
  }
  if (pieces.empty()) throw InputError("name the report of each shard");
  const std::uint64_t count = pieces.begin()->second.report.shard.count;
  for (std::uint64_t i = 1; i <= count; ++i) {
    if (!pieces.contains(i))
      throw InputError(fmt::format("shard {}/{} is missing ({} of the {} are given)", i, count,
                                   pieces.size(), count));
  }
  return pieces;
}

void append(Report& whole, const Report& later) {
  whole.complete = whole.complete && later.complete;
  whole.seconds += later.seconds;
  whole.statistics.add(later.statistics);
  for (const std::string& note : later.notes) {
    if (std::ranges::count(whole.notes, note) == 0) whole.notes.push_back(note);
  }
  for (const Workaround& workaround : later.workarounds) {
    if (std::ranges::count(whole.workarounds, workaround) == 0)
      whole.workarounds.push_back(workaround);
  }
  for (const LeftOut& construct : later.left_out) {
    if (std::ranges::count(whole.left_out, construct.name, &LeftOut::name) == 0)
      whole.left_out.push_back(construct);
  }
  for (std::size_t i = 0; i < whole.results.size(); ++i) {
    // One run would have stopped at its first failure.
    PropertyResult& result = whole.results[i];
    if (!result.counterexamples.empty()) continue;
    const PropertyResult& more = later.results[i];
    result.ledger.add(more.ledger);
    if (result.inconclusive_reason.empty()) result.inconclusive_reason = more.inconclusive_reason;
    result.planned_cases += more.planned_cases;
    result.least_cases = std::min(kLeastCases, result.least_cases + more.least_cases);
    result.unexplained.insert(result.unexplained.end(), more.unexplained.begin(),
                              more.unexplained.end());
    result.counterexamples = more.counterexamples;
  }
}

}  // namespace

Report merge_reports(const std::vector<std::string>& paths) {
  std::map<std::uint64_t, Piece> pieces = read_pieces(paths);
  Report whole = std::move(pieces.extract(1).mapped().report);
  for (const auto& [index, piece] : pieces) append(whole, piece.report);
  whole.shard = {};
  whole.settle();
  return whole;
}

}  // namespace imp
