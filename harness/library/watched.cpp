#include <string>
#include <utility>

#include "harness/library/guards.hpp"
#include "properties/saved_case.hpp"
#include "src/support/last_words.hpp"

namespace imp {
namespace {

class WatchedConnection final : public Connection {
 public:
  explicit WatchedConnection(std::unique_ptr<Connection> inner) : inner_(std::move(inner)) {}

  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    // After a crash it may be too late to allocate.
    const std::string text =
        "\nimpcheck: the case in hand, which IMPCHECK_ISOLATE=1 would shrink:\n" +
        to_text(SavedCase{property.id, c});
    const LastWords words(text);
    return inner_->check(property, c, timeout);
  }

 private:
  std::unique_ptr<Connection> inner_;
};

class Watched final : public Wrapper {
 public:
  using Wrapper::Wrapper;
  std::unique_ptr<Connection> open() override {
    return std::make_unique<WatchedConnection>(Wrapper::open());
  }

 private:
  DeathWatch watch_;
};

}  // namespace

std::unique_ptr<Subject> watched(std::unique_ptr<Subject> inner) {
  return std::make_unique<Watched>(std::move(inner));
}

}  // namespace imp
