#include <mutex>
#include <set>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/check/deduplicate.hpp"
#include "harness/library/guards.hpp"
#include "harness/subject/waiting.hpp"
#include "properties/saved_case.hpp"
#include "src/support/json.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// A verdict's reason must outlive it.
std::string_view lasting(const std::string& reason) {
  static std::mutex mutex;
  static std::set<std::string> reasons;
  const std::scoped_lock lock(mutex);
  return *reasons.insert(reason).first;
}

constexpr std::string_view kHolds = "holds";

std::string line_of(const Verdict& verdict) {
  if (verdict.kind() == Verdict::Kind::holds) return std::string(kHolds);
  Json object = {{"kind", verdict.kind()}, {"reason", verdict.reason()}, {"sides", Json::array()}};
  for (const Observation& side : verdict.sides()) object["sides"].push_back({side.who, side.gave});
  for (const Var x : verdict.store ? verdict.store->all() : Variables{0})
    object["store"].push_back(verdict.store->has(x) ? (*verdict.store)[x].str() : "");
  return dump(object);
}

Verdict verdict_in(std::string_view line) {
  if (line == kHolds) return Verdict::holds();
  const Json object = parse_json(line);
  Verdict verdict(object.at("kind").get<Verdict::Kind>(),
                  lasting(object.at("reason").get<std::string>()));
  for (const Json& side : object.at("sides"))
    verdict.sides().push_back({side[0].get<std::string>(), side[1].get<std::string>()});
  if (!object.contains("store")) return verdict;
  Store& store = verdict.store.emplace(object["store"].size(), Unset::error);
  for (const Var x : store.all()) {
    if (const std::optional<Int> value = Int::parse(object["store"][index(x)].get<std::string>()))
      store.set(x, *value);
  }
  return verdict;
}

/// A child is forked for each batch. It inherits the cases, so only their verdicts travel.
class IsolatedConnection final : public Connection {
 public:
  IsolatedConnection(std::unique_ptr<Connection> inner, double timeout)
      : inner_(std::move(inner)), pace_(timeout) {}

  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    return check_batch(property, {&c, 1}, timeout).verdicts.at(0).value();
  }

  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override {
    Process child([&](const Process::Say& say) {
      for (const Case& c : cases) {
        const Verdict verdict = inner_->check(property, c, {timeout.mode});
        say(line_of(verdict));
        if (verdict.failed()) return;
      }
    });
    Batch batch;
    while (batch.verdicts.size() < cases.size()) {
      if (batch.verdicts.emplace_back(next_verdict(child, timeout))->failed()) break;
    }
    return batch;
  }

 private:
  Verdict next_verdict(Process& child, Timeout timeout) {
    if (child.output.find('\n') == std::string::npos) {
      const Stopwatch stopwatch;
      const Wait wait = pace_.for_case(timeout, 1);
      const Process::Event event = wait.for_line(child);
      if (event == Process::Event::timed_out)
        return Verdict::times_out(
            kHangs,
            {{"the subject", fmt::format("has not returned after {:.3g} s", wait.seconds)}});
      // A sanitizer may take long over its report, which must not pass for a hang later.
      pace_.note_answer(stopwatch.seconds());
      if (event != Process::Event::line) return error_of(event, child, wait.seconds).verdict();
    }
    const std::size_t end = child.output.find('\n');
    Verdict verdict = verdict_in(std::string_view(child.output).substr(0, end));
    child.output.erase(0, end + 1);
    return verdict;
  }

  std::unique_ptr<Connection> inner_;
  Pace pace_;
};

class Isolated final : public Wrapper {
 public:
  Isolated(std::unique_ptr<Subject> inner, double timeout)
      : Wrapper(std::move(inner)), timeout_(timeout) {}

  std::unique_ptr<Connection> open() override {
    return std::make_unique<IsolatedConnection>(Wrapper::open(), timeout_);
  }
  [[nodiscard]] std::size_t batch_size(const Property& /*property*/) const override { return 256; }
  /// Each step of shrinking a hang costs a timeout.
  [[nodiscard]] const Triage& triage() const override {
    return &Wrapper::triage() == &first_failure() ? first_slow_failure() : Wrapper::triage();
  }

 private:
  double timeout_;
};

}  // namespace

std::unique_ptr<Subject> isolated(std::unique_ptr<Subject> inner, double timeout) {
  return std::make_unique<Isolated>(std::move(inner), timeout);
}

}  // namespace imp
