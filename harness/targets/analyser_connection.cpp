// An analyser's claims hold of every run. Only a run that is defined to its end can contradict one.

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/claims.hpp"
#include "harness/targets/connection.hpp"
#include "harness/targets/writer.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

std::optional<Claims> claims_in(ClaimReader reader, std::string_view output,
                                const Listing& listing) {
  switch (reader) {
    case ClaimReader::cppcheck: return cppcheck_claims(output, listing);
    case ClaimReader::eva: return eva_claims(output, listing);
  }
  no_such_case();
}

/// How the runs of a trial bear on the claims about it.
struct Hearing {
  bool has_met_a_claim = false;
  // The first claim that is contradicted, if any, and by what.
  const Claim* claim = nullptr;
  const Call* call = nullptr;
  Int value;

  Hearing(const TargetTrial& trial, const Claims& claims, const Listing& listing) {
    std::unordered_multimap<NodeId, const Claim*> about;
    for (const Claim& one : claims) {
      const Term t = listing.terms.at(one.place);
      if (&t.tree() == &trial.program.tree) about.emplace(t.id(), &one);
    }
    for (const Call& one : trial.calls) {
      watch_run(trial.model, trial.program.body(), one.start, [&](Term t, const Int& seen) {
        for (auto [at, end] = about.equal_range(t.id()); at != end; ++at)
          weigh(*at->second, one, seen);
      });
    }
  }

  void weigh(const Claim& met, const Call& in, const Int& seen) {
    has_met_a_claim = true;
    if ((claim != nullptr && claim <= &met) || met.admits(seen)) return;
    claim = &met;
    call = &in;
    value = seen;
  }

  [[nodiscard]] Verdict verdict(const TargetTrial& trial) const {
    if (!has_met_a_claim)
      return Verdict::premise_false("the analyser claims nothing that a run meets");
    Verdict verdict = claim == nullptr ? Verdict::holds() : Verdict::fails(claim->how);
    verdict.runs = trial.calls.size();
    if (claim != nullptr && call != trial.calls.data()) verdict.store = call->start;
    return verdict;
  }
};

class AnalyserConnection final : public TargetConnection {
 public:
  using TargetConnection::TargetConnection;

 private:
  [[nodiscard]] std::optional<Claims> claims_of(const ToolResult& result,
                                                const Listing& listing) const {
    return result.failure.empty() ? claims_in(*target().reader, result.output, listing)
                                  : std::nullopt;
  }

  [[nodiscard]] std::string file_of(const Case& c) const override {
    const TargetTrial t = trial(c, Calls::own_store);
    return c_for_analyser(target(), {&t, 1}).text;
  }

  [[nodiscard]] std::string file_of(std::span<const TargetTrial> trials) const override {
    return c_for_analyser(target(), trials).text;
  }

  static Verdict unfinished(const ToolResult& result) {
    const Observation expected{"expected", "a finished analysis"};
    if (!result.failure.empty()) return result.verdict({expected});
    return Verdict::fails(
        kToolRefuses,
        {expected, {"actual", "it prints: " + printable(abbreviated(result.output, 1000))}});
  }

  Batch together(std::span<const TargetTrial> trials, Timeout timeout) override {
    const Listing listing = c_for_analyser(target(), trials);
    const ToolResult result = run(listing.text, trials, timeout);
    const std::optional<Claims> claims = claims_of(result, listing);
    if (!claims) return {.failure = unfinished(result)};
    Batch batch;
    for (const TargetTrial& t : trials)
      batch.verdicts.emplace_back(Hearing(t, *claims, listing).verdict(t));
    return batch;
  }

  Verdict alone(const Case& c, Timeout timeout) override {
    const TargetTrial t = trial(c, Calls::several_stores);
    const Listing listing = c_for_analyser(target(), {&t, 1});
    const ToolResult result = run(listing.text, {&t, 1}, timeout);
    const std::optional<Claims> claims = claims_of(result, listing);
    if (!claims) return unfinished(result);
    const Hearing hearing(t, *claims, listing);
    Verdict verdict = hearing.verdict(t);
    if (!verdict.failed()) return verdict;

    const auto [line, column] = hearing.claim->place;
    const Term term = listing.terms.at(hearing.claim->place);
    const auto witness = [&](const Target& host) {
      return c_witness(host, t, *hearing.call, term);
    };
    verdict.sides() = {
        {"about",
         fmt::format("{}, at line {}, column {}", to_short_line(term, t.program), line, column)},
        {"the analyser says", printable(hearing.claim->text)},
        {"a run has", fmt::format("{} there, in test({})",
                                  is_condition(term.op()) ? fmt::to_string(hearing.value != 0)
                                                          : hearing.value.str(),
                                  arguments_text(target(), t, *hearing.call))},
        {"witness", witness(target())}};
    return confirmed(verdict, witness, {hearing.value}, timeout);
  }
};

}  // namespace

std::unique_ptr<TargetConnection> analyser_connection(TargetSetup setup) {
  return std::make_unique<AnalyserConnection>(std::move(setup));
}

}  // namespace imp
