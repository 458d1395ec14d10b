#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/check/deduplicate.hpp"
#include "harness/check/examination.hpp"
#include "harness/check/scheduler.hpp"

namespace imp {

/// What all the properties of one check share.
struct CheckContext {
  const CheckRequest& request;
  Subject& subject;
  const Probes& probes;
  const Properties& properties;
  Deadlines deadlines;
  std::vector<std::unique_ptr<Connection>> connections;  // By worker, once it has needed one.
  std::atomic<bool> is_cut_short = false;
};

/// The check of one property: its saved cases, its search, and the triage of what fails. Ranges of
/// cases are run in any order and counted in the order of their numbers, so the jobs never change
/// the result.
class PropertyTask final : public Task {
 public:
  /// `result` says what a pass needs, and `cases` are this shard's.
  PropertyTask(CheckContext& context, const Property& property, PropertyResult result,
               CaseRange cases);

  Step next() override;

  [[nodiscard]] bool is_done() const { return stage_ == Stage::done; }
  [[nodiscard]] bool is_shrinking() const { return shrinking_ > 0; }
  [[nodiscard]] bool has_failed() const { return evidence_.ledger[Entry::fails] > 0; }
  [[nodiscard]] std::uint64_t cases() const { return evidence_.ledger.cases(); }
  // These are whole once it is done.
  [[nodiscard]] const PropertyResult& result() const { return result_; }
  [[nodiscard]] const std::vector<std::string>& notes() const { return evidence_.notes; }
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  enum class Stage : std::uint8_t { fresh, busy, searching, done };
  using Source = std::shared_ptr<const CaseSource>;
  struct Returned {
    CaseRange range;
    Source source;
    Evidence evidence;
  };

  Step replay();
  Step search_next();
  Step catch_up();
  Step triage_next();
  Step finish();

  [[nodiscard]] Tester tester(std::size_t worker, std::size_t batch_size) const;
  [[nodiscard]] Source source_without(Constructs without) const;
  [[nodiscard]] bool is_search_over() const;
  [[nodiscard]] bool learns() const;
  /// False while the answers that the generation of this case depends on are still to come.
  bool enter_generation(std::uint64_t number);
  [[nodiscard]] std::uint64_t range_length() const;
  void hand_in(Returned returned);
  void count(Evidence evidence, const Source& source);
  void restart(bool is_new);
  void conclude();

  CheckContext& context_;
  const RunOptions& options_;
  const Triage& triage_;
  const Property& property_;
  PropertyResult result_;
  Statistics statistics_;
  Stage stage_ = Stage::fresh;
  Evidence evidence_;
  std::vector<KnownFault> known_;
  std::vector<Group> groups_;
  std::deque<std::pair<Failure, Source>> unshrunk_;
  std::size_t shrinking_ = 0;

  const CaseRange planned_;
  CaseRange remaining_;
  Deadline deadline_;
  Constructs avoided_;  // By the source, beyond what the probes said.
  std::shared_ptr<const Brood> brood_;
  Source source_;
  Feedback feedback_;
  CaseRange generation_;
  CaseRange to_catch_up_;  // Cases of other shards, or before `--case`, that ours depend on.
  std::uint64_t counted_;  // The ranges up to here are in the ledger.
  std::map<std::uint64_t, Returned> early_;  // Those that wait for an earlier one.
  std::size_t searching_ = 0;
  std::uint64_t stride_ = 1;
  double seconds_per_case_ = 0;
  std::atomic<std::uint64_t> first_failure_ = UINT64_MAX;  // Where the search must restart.
};

}  // namespace imp
